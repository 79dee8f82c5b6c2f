export * from './algorithm.ts';
export * from './built-in.ts';
export * from './checked-step.ts';
export * from './load-algorithm.ts';
