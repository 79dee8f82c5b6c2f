import type { Condition, ScenarioChange } from '@faircell/faults';
import { type Bucket, frameSpanAt, type Scenario, type Station } from '@faircell/model';
import type { Layout } from './layout.ts';

/**
 * How things truly stand from `sinceMs` until the next event begins or ends. A world never changes, and the next one
 * shares with it all that has stayed the same, so `===` tells what has not: `stations` after a change of caches or
 * membership, `buckets` after one of demand, `down` after an outage. Stations are named by their index.
 */
export interface World extends Layout, Outage {
  readonly sinceMs: number;
  /** All that ever take part, with their present caches. Those that are absent cache nothing. */
  readonly stations: readonly Station[];
  readonly indexOf: ReadonlyMap<string, number>;
  /** They have left, or have yet to join. */
  readonly absent: ReadonlySet<number>;
  /** The times of each bucket's `demands`, on the run's clock. */
  readonly frameTimesMs: number[];
  /** Every bucket that has demand in any frame or known event. Stations that are down stay among its holders. */
  readonly buckets: readonly Bucket[];
  /** The changes to the scenario that hold. */
  readonly changes: readonly ScenarioChange[];
  /** The scenario with those changes, and with its frames at their own pace. It is made when first read. */
  readonly scenario: Scenario;
  /** The same with the demand of one moment on the run's clock, and no frames. */
  scenarioAt(timeMs: number): Scenario;
}

/** Which stations are out of action. */
export interface Outage {
  /** They serve nothing: they have crashed or vanished, or have been paused until their neighbours gave them up. */
  readonly down: ReadonlySet<number>;
  /** They have stopped reporting, with no event to explain it. */
  readonly vanished: ReadonlySet<number>;
  /** Only for stations that have faults of their own. */
  readonly conditions: ReadonlyMap<number, StationCondition>;
}

/** It does not follow the many short stops of a slow station. */
export type StationCondition = Omit<Condition, 'untilMs'>;

export function isPaused({ conditions }: Outage, station: number): boolean {
  return Number.isFinite(conditions.get(station)?.pausedAtMs);
}

export function isServing({ down, absent }: World, station: number): boolean {
  return !down.has(station) && !absent.has(station);
}

/** Each bucket's demand at one moment on the run's clock. */
export function demandsAt({ frameTimesMs, buckets }: World, timeMs: number): Float64Array {
  const { before, after, weight } = frameSpanAt(frameTimesMs, timeMs);
  return Float64Array.from(buckets, ({ demands }) => demands[before]! * (1 - weight) + demands[after]! * weight);
}
