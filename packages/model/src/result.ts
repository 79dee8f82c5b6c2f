import type { Route } from './demand/routing.ts';

// A key that came after the first release is optional, so that results which were stored without it still fit.

/** What `solve` gives, and the part of a run's result that needs no network. */
export interface Solution {
  version: 1;
  converged: boolean;
  stations: { id: string; load: number }[];
  routing: Route[];
  demand: Demand;
  /** The policies side by side. `closest-available` is there only when the scenario has positions. */
  policies?: PolicySummary[];
}

export interface Demand {
  total: number;
  /** What some covering station caches, be it up or down. */
  cacheRelated: number;
  /** The rest: uncovered, or cached by no covering station. */
  cacheUnrelated: number;
  /** Cache-related demand that no station takes. */
  unserved: number;
  /** What stations take beyond the demand. */
  overclaimed: number;
  /** `cacheRelated` as a share of `total`, or 0 if there is no demand. */
  hitRatio?: number;
  /** The part of `cacheUnrelated` that no station covers. */
  uncovered?: number;
  /** The part of `cacheUnrelated` that is covered, but for files that no covering station caches. */
  uncached?: number;
}

export type Policy = 'fair' | 'closest-available' | 'unsplittable';

/** Shares are fractions of the cache-related traffic. */
export interface PolicySummary {
  policy: Policy;
  leastShare: number;
  greatestShare: number;
  jainIndex: number;
  tiers: { tier: string; share: number }[];
}

/** What `run` and `simulate` give. Times count from the moment all stations were seeded. */
export interface Result extends Solution {
  /** `converged` in more detail. */
  outcome: 'converged' | 'running' | 'wrong-loads' | 'silent-links' | 'stalled' | 'timeout' | 'interrupted';
  /** True when the `timeout` was the limit on rounds, not the one on time. */
  cutOff?: boolean;
  /** The outcome as a sentence. */
  message: string;
  algorithm: string;
  tolerance: number;
  /** Until the stations settled, or the run ended. */
  rounds: number;
  timeMs: number;
  /** From here on the load error stayed within the tolerance. Null while it is outside. */
  roundsToTolerance: number | null;
  timeToToleranceMs: number | null;
  loadError: number;
  stations: StationResult[];
  messages: MessageCounts;
  links: LinkResult[];
  timeline: TimelineEntry[];
  tracking?: Tracking;
  /** One entry for each load error that was reached and kept, among 0.1, 0.01 and so on down to the tolerance. */
  reached?: Reached[];
}

/** How a run ended, with the limit on rounds told apart from the limit on time. */
export type Outcome = Result['outcome'] | 'cut-off';

/** Programs switch over the values of `outcome`, so a new one is stored as a flag beside the nearest old one. */
export function outcomeFields(outcome: Outcome): Pick<Result, 'outcome' | 'cutOff'> {
  return outcome === 'cut-off' ? { outcome: 'timeout', cutOff: true } : { outcome };
}

export function outcomeOf({ outcome, cutOff }: Pick<Result, 'outcome' | 'cutOff'>): Outcome {
  return cutOff ? 'cut-off' : outcome;
}

/** A share of the traffic over time. The mean is weighted by time. */
export interface ShareOverTime {
  mean: number;
  worst: number;
}

/** What users experience under one way of splitting the demand. */
export interface Experience {
  /** The share of the served traffic that is at another station than the optimum has it. */
  misplaced: ShareOverTime;
  /** The share of cache-related demand that has no live holder. */
  unserved: ShareOverTime;
  /** Load beyond the stations' capacities, as a share of cache-related demand. Only where capacities are given. */
  overload?: ShareOverTime;
}

/** What users experienced from time 0 to the last frame, or to the run's end where there are no frames. */
export interface Tracking extends Experience {
  durationMs: number;
  /** Only if a coordinator was away for longer than the stations remember: the longest time with no samples. */
  unobservedMs?: number;
  /** The splits that need no messages. `closest-available` is there only when the scenario has positions. */
  baselines: { even: Experience; 'closest-available'?: Experience };
}

/** From this round and time on, the load error stayed within `loadError`. The counts are what had been sent by then. */
export interface Reached {
  loadError: number;
  round: number;
  timeMs: number;
  messages: number;
  bytes: number;
}

export interface StationResult {
  id: string;
  /** What the station itself reported; 0 if it is down. */
  load: number;
  optimalLoad: number;
  state: 'waiting' | 'working' | 'settled' | 'paused' | 'down' | 'absent';
  round: number;
  /** Its process, under `run`. */
  pid?: number;
}

/** Between stations. `sent` includes resends and heartbeats. */
export interface MessageCounts {
  sent: number;
  /** The size of the messages sent, as encoded. */
  bytes?: number;
  /** Removed by a fault: loss, a partition or a full queue. */
  dropped: number;
  resent: number;
  /** Arrived, and was discarded as damaged, as old news, or as from another run or an unknown station. */
  undecodable: number;
  stale: number;
  foreign: number;
}

/** What one directed link did to its messages. */
export interface LinkCounts {
  sent: number;
  resent: number;
  /** The sum of `lost`, `cut` and `overflowed`. */
  dropped: number;
  lost: number;
  cut: number;
  overflowed: number;
  duplicated: number;
  corrupted: number;
  reordered: number;
  /** Messages that were held back, and for how long by the clock. */
  delayed: number;
  meanDelayMs: number;
  maxDelayMs: number;
}

export interface LinkResult extends LinkCounts {
  from: string;
  to: string;
  /** The receiver has given up hearing from the sender. */
  silent: boolean;
}

export interface TimelineEntry {
  atMs: number;
  /** An event's kind, or `down` and `up` for a station that went or came without one. */
  kind: string;
  phase: 'start' | 'end';
  /** The station that it happened to. Faults on links and changes of demand have none. */
  station?: string;
  description: string;
  /** Until the stations had next settled on the optimum. Null if they have not. */
  recoveryMs: number | null;
}

/** A row of a run's trace.csv. */
export interface TraceRow {
  timeMs: number;
  round: number;
  loadError: number;
  /** Sent by all stations so far. */
  messages?: number;
  bytes?: number;
}

/** A row of a run's loads.csv: one station at one moment. */
export interface LoadRow {
  timeMs: number;
  station: string;
  /** What the station worked out in its latest round; 0 while it is down. */
  load: number;
  /** Its part of the demand of this moment. */
  servedLoad: number;
  optimalLoad: number;
}

/** A row of a run's tracking.csv: the mean shares from `timeMs` on, for `durationMs`. Rows follow without a gap. */
export interface TrackingRow {
  timeMs: number;
  durationMs: number;
  misplaced: number;
  unserved: number;
  /** What an even split misplaces. */
  evenMisplaced: number;
  /** Only where capacities are given. */
  overload?: number;
  evenOverload?: number;
}

/** What a run measured over time. Each is a CSV file in its folder. */
export interface RunSeries {
  trace: TraceRow[];
  tracking: TrackingRow[];
  /** By time, then in the order of the stations. The rows are made as they are read. */
  loads: Iterable<LoadRow>;
}

/** Relative to the optimal load, or absolute where that is zero. */
export function loadErrorOf(load: number, optimalLoad: number): number {
  return Math.abs(load - optimalLoad) / (optimalLoad || 1);
}
