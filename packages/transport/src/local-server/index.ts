export { findServerBinary } from './find.ts';
export { thisMachine } from './machine.ts';
export { type Reaper, startReaper } from './reaper.ts';
export { type LocalServer, type LocalServerOptions, startLocalServer } from './start.ts';
