export type * from './child-contract.ts';
export * from './metrics-server.ts';
export * from './service.ts';
