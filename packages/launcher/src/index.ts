// What the commands and the library share, so that an option means the same as its flag. None of it prints.
export * from './fault-options.ts';
export * from './memory/bytes.ts';
export * from './memory/fit.ts';
export { HeapTooSmallError, isHeapCapped } from './memory/heap.ts';
export * from './nats-options.ts';
export * from './prepare.ts';
export { launch } from './processes/launch.ts';
export { localRuns } from './processes/registry.ts';
export * from './simulate-into.ts';
export * from './version.ts';
export * from './warnings.ts';
