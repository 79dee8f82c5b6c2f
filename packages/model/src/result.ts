import type { Route } from './region-files.ts';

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
  description: string;
  /** Until the stations had next settled on the optimum. Null if they have not. */
  recoveryMs: number | null;
}

/** A row of a run's trace.csv. */
export interface TraceRow {
  timeMs: number;
  round: number;
  loadError: number;
}

/** Relative to the optimal load, or absolute where that is zero. */
export function loadErrorOf(load: number, optimalLoad: number): number {
  return Math.abs(load - optimalLoad) / (optimalLoad || 1);
}
