import type { TimedEvent } from '@faircell/faults';
import type { StationSeed } from '@faircell/protocol';
import type { Settings } from './experiment.ts';

/** All that the coordinator ever tells a station. */
export interface Seed extends StationSeed {
  /** Digests of the whole seed, and of its slice. */
  revision: string;
  sliceRevision: string;
  algorithm: string;
  logLevel: Settings['logLevel'];
  /** Faults on its own links and on itself, past and future, and the seed of their generators. */
  faults: TimedEvent[];
  faultSeed: number;
}
