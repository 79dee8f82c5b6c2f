import { type Bucket, interpolate, type Scenario, type Station } from '@faircell/model';
import { type Assignment, centralOptimum } from '@faircell/solver';

/** What the stations are measured against, from one event until the next. It never changes. */
export interface MeasuredWorld {
  /** The same array for as long as the same stations hold the same buckets. */
  stations: readonly Station[];
  topologyRevisions: readonly number[];
  frameTimesMs: readonly number[];
  /** Their holders include stations that are down. A bucket is the same object for as long as its demand is. */
  buckets: readonly Bucket[];
  /** Stations that serve nothing, and those of them that have also lost their state. */
  down: ReadonlySet<number>;
  crashed: ReadonlySet<number>;
  /** It may be costly to make, so it is asked for only where there are positions. */
  scenario(): Scenario;
}

export interface Optimum {
  loads: number[];
  /** What each holder takes of each bucket, by edge (see `Holdings`). */
  flows(): Float64Array;
}

/** The verdict and the measures ask about the same moment, and a large network takes seconds to solve. */
const latestOptimum = new WeakMap<MeasuredWorld, { timeMs: number; optimum: Optimum }>();

export const lastFrameMs = ({ frameTimesMs }: MeasuredWorld): number => frameTimesMs.at(-1)!;

/** The optimum of one moment among the stations that are up, solved afresh. */
export function optimumAt(world: MeasuredWorld, atMs: number): Optimum {
  const timeMs = Math.min(atMs, lastFrameMs(world));
  const latest = latestOptimum.get(world);
  if (latest?.timeMs === timeMs) return latest.optimum;
  const { stations, buckets, down, frameTimesMs } = world;
  const live = buckets.map(({ holders, demands }) => {
    const up = liveHolders(holders, down);
    return { holders: up, demand: up.length > 0 ? interpolate(frameTimesMs, demands, timeMs) : 0 };
  });
  const { loads, amounts } = centralOptimum(stations, live);
  const optimum = { loads, flows: () => flowsOf(world, amounts) };
  latestOptimum.set(world, { timeMs, optimum });
  return optimum;
}

export function liveHolders(holders: number[], down: ReadonlySet<number>): number[] {
  const hasOneDown = down.size > 0 && holders.some((holder) => down.has(holder));
  return hasOneDown ? holders.filter((holder) => !down.has(holder)) : holders;
}

function flowsOf({ buckets, down }: MeasuredWorld, amounts: Assignment['amounts']): Float64Array {
  const flows: number[] = [];
  for (const [bucket, { holders }] of buckets.entries()) {
    let live = 0;
    for (const holder of holders) flows.push(down.has(holder) ? 0 : amounts[bucket]![live++]!);
  }
  return Float64Array.from(flows);
}
