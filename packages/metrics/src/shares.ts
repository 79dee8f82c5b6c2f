import type { Station } from '@faircell/model';
import type { Figures } from './yardstick.ts';

export const SHARE_NAMES = [
  'misplaced',
  'unserved',
  'overload',
  'evenMisplaced',
  'evenOverload',
  'closestMisplaced',
  'closestOverload',
] as const;

/** What users experience at one moment, from the stations and from the baselines. */
export type Shares = Record<(typeof SHARE_NAMES)[number], number>;

export function sharesOf(value: (name: keyof Shares) => number): Shares {
  return Object.fromEntries(SHARE_NAMES.map((name) => [name, value(name)])) as Shares;
}

/** Infinite for a station that has none. */
export function capacitiesOf(stations: readonly Station[]): Float64Array {
  return Float64Array.from(stations, ({ capacity }) => capacity ?? Number.POSITIVE_INFINITY);
}

export function sharesAt(servedLoads: Float64Array, figures: Figures, capacities: Float64Array): Shares {
  const { optimalLoads, evenLoads, closestLoads, cacheRelated, unserved } = figures;
  return {
    misplaced: misplacedShare(servedLoads, optimalLoads),
    unserved: shareOf(unserved, cacheRelated),
    overload: shareOf(excess(servedLoads, capacities), cacheRelated),
    evenMisplaced: misplacedShare(evenLoads, optimalLoads),
    evenOverload: shareOf(excess(evenLoads, capacities), cacheRelated),
    closestMisplaced: misplacedShare(closestLoads, optimalLoads),
    closestOverload: shareOf(excess(closestLoads, capacities), cacheRelated),
  };
}

/** A request at the wrong station counts twice in the distance: where it is, and where it should be. */
function misplacedShare(loads: Float64Array, optimalLoads: ArrayLike<number>): number {
  let distance = 0;
  let total = 0;
  for (let station = 0; station < loads.length; station++) {
    distance += Math.abs(loads[station]! - optimalLoads[station]!);
    total += optimalLoads[station]!;
  }
  return shareOf(distance, 2 * total);
}

function excess(loads: Float64Array, capacities: Float64Array): number {
  let sum = 0;
  for (let station = 0; station < loads.length; station++) sum += Math.max(0, loads[station]! - capacities[station]!);
  return sum;
}

function shareOf(part: number, whole: number): number {
  return whole > 0 ? part / whole : 0;
}
