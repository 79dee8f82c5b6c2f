import type { Outcome, Result, StationResult, TimelineEntry } from '@faircell/model';
import type { DemandView, ListedFault, LiveShares } from '@faircell/wire';

// What the server tells its own page. Each answer is whole, so a page that has missed any number of them loses nothing.

export type Frame = { phase: 'no-nats' | 'no-coordinator' } | { phase: 'waiting'; missing: string[] } | RunningFrame;

export interface RunningFrame
  extends Pick<Result, 'message' | 'algorithm' | 'tolerance' | 'rounds' | 'loadError' | 'demand'> {
  phase: 'running';
  outcome: Outcome;
  elapsedMs: number;
  /** Changes when the network or its regions do. */
  revision: string;
  onLoss: string;
  paceMs: number;
  faults: ListedFault[];
  /** What the run can be started again with. */
  methods: MethodChoice[];
  stations: StationResult[];
  /** What users have experienced in the last second. */
  shares: LiveShares['recent'];
  demandView: DemandView;
  /** Under moving demand, the highest values so far. A scale that followed the present would hide the change. */
  peaks: Peaks;
  /** Only the directed links that something is wrong with. */
  impaired: Impairment[];
  charts: Charts;
}

export interface MethodChoice {
  algorithm: string;
  onLoss?: string;
}

export interface Peaks {
  optimalLoad: number;
  /** The requests of one spot on the map, and those per square metre of a hotspot. */
  requests: number;
  density: number;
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
  misplaced: TimedValue[];
  evenMisplaced: TimedValue[];
  unserved: TimedValue[];
  overload: TimedValue[];
  sentPerSecond: TimedValue[];
  droppedPerSecond: TimedValue[];
  events: TimelineEntry[];
}
