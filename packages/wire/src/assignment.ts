import type { TimedEvent } from '@faircell/faults';
import type { DemandSchedule } from './demand.ts';
import type { LogLevel, StationSettings } from './station-settings.ts';
import type { Topology } from './topology.ts';

/** All that the coordinator ever tells a station. */
export interface Assignment {
  /** Changes with each restart of the testbed. */
  attempt: number;
  /** Changes whenever anything else here does. */
  revision: string;
  topology: Topology;
  /** A digest of the topology. A station's amounts can be read only with the topology that they belong to. */
  topologyRevision: number;
  demand: DemandSchedule;
  algorithm: string;
  settings: StationSettings;
  logLevel: LogLevel;
  /** Faults on its own links and on itself, past and future. */
  faults: TimedEvent[];
  /** The run's random seed, for the faults and the method. */
  seed: number;
}
