import type { Glance } from '@faircell/coordinator';
import type { StationFault } from '@faircell/faults';
import type { Result } from '@faircell/model';
import type { Origin } from '@faircell/runs';
import type { NatsAddress } from '@faircell/transport';

export interface ChildOptions {
  nats: NatsAddress;
  name: string;
  folder: string;
  /** The user's `--out`, beside which the folders of restarts go. */
  out?: string;
  origin: Origin;
  signalled: boolean;
}

/** What the launcher needs to start processes and to signal them on time. */
export interface Plan {
  folder: string;
  startedAtEpochMs: number;
  stations: string[];
  faults: StationFault[];
}

/** From the coordinator to the launcher. Any message the other way asks it to stop. */
export type ChildNews =
  | ({ kind: 'plan' } & Plan)
  | { kind: 'glance'; glance: Glance }
  | { kind: 'result'; result: Result; folder: string }
  | { kind: 'failure'; message: string; badInput: boolean }
  | { kind: 'stopped'; result?: Result };
