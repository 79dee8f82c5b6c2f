export * from './algorithm.ts';
export * from './checked-step.ts';
export * from './load-algorithm.ts';
export * from './methods.ts';
export * from './start-context.ts';
export * from './table.ts';
export * from './view.ts';
