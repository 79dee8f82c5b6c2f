export * from './accuracy.ts';
export * from './claims.ts';
export * from './trace.ts';
export * from './traffic.ts';
