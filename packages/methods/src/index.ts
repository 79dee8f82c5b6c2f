export * from './algorithm.ts';
export { checkedStep } from './checked-step.ts';
export * from './load-algorithm.ts';
export * from './method.ts';
export * from './methods.ts';
export * from './plug-in.ts';
export * from './start-context.ts';
export * from './table.ts';
