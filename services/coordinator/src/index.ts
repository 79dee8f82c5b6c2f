export type * from './child-contract.ts';
export * from './service.ts';
