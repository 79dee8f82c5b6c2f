import type { Result, StationResult, TimelineEntry } from '@faircell/model';
import type { ListedFault } from '@faircell/wire';

// What the server tells its own page. Each answer is whole, so a page that has missed any number of them loses nothing.

export type Frame = { phase: 'no-nats' | 'no-coordinator' } | { phase: 'waiting'; missing: string[] } | RunningFrame;

export interface RunningFrame
  extends Pick<Result, 'outcome' | 'message' | 'algorithm' | 'tolerance' | 'rounds' | 'loadError' | 'demand'> {
  phase: 'running';
  elapsedMs: number;
  /** Changes when the network or its regions do. */
  revision: string;
  onLoss: string;
  paceMs: number;
  faults: ListedFault[];
  stations: StationResult[];
  /** Only the directed links that something is wrong with. */
  impaired: Impairment[];
  charts: Charts;
}

export interface Impairment {
  from: string;
  to: string;
  /** The share of messages lost or corrupted. */
  loss: number;
  delayMs: number;
  limited: boolean;
  /** Nothing gets through, or the receiver has given up on it. */
  cut: boolean;
}

export type TimedValue = [timeMs: number, value: number];

export interface Charts {
  fromMs: number;
  toMs: number;
  loadError: TimedValue[];
  sentPerSecond: TimedValue[];
  droppedPerSecond: TimedValue[];
  events: TimelineEntry[];
}
