export { stationError } from './accuracy.ts';
export * from './claims.ts';
export * from './measures.ts';
export { roundedMs } from './time.ts';
export * from './traffic.ts';
export { type MeasuredWorld, optimumAt } from './world.ts';
