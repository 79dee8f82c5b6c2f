import { DUST, type Neighbourhood } from '../neighbourhood/neighbourhood.ts';
import { ABSENT } from '../neighbourhood/overlap.ts';

/** One bucket's imbalance reaches no other station's load, so it needs only a small part of the margin for resting. */
const BUCKET_WEIGHT = 1 / 25;

/**
 * How far a station is from the optimality conditions, relative to its load: demand must be met, and must go only to
 * the holders with the highest marginal utility. Standing still is no proof, as a near-tie barely moves while wrong.
 */
export function residualOf({ table, overlaps, places }: Neighbourhood): number {
  const { own, bucketCount, demand, amount, theirAmount, firstShare } = table;
  let residual = 0;
  let unmet = 0;
  for (let bucket = 0; bucket < bucketCount; bucket++) {
    let untaken = demand[bucket]! - amount[bucket]!;
    const end = firstShare[bucket + 1]!;
    for (let share = firstShare[bucket]!; share < end; share++) untaken -= theirAmount[share]!;
    const imbalance = Math.max(0, Math.abs(untaken) - DUST * demand[bucket]!);
    unmet += imbalance;
    residual = Math.max(residual, (BUCKET_WEIGHT * imbalance) / demand[bucket]!);
  }
  if (own.load === 0) return residual;
  residual = Math.max(residual, unmet / own.load);

  for (const { neighbour, buckets } of overlaps) {
    if (!neighbour || neighbour.marginal <= own.marginal) continue;
    const lead = neighbour.marginal - own.marginal;
    const smallerLoad = Math.min(own.load, neighbour.load);
    // The load that would move to this neighbour before the two marginal utilities meet, if it can move.
    const wanted = lead / (1 / own.loadPerLevel + 1 / neighbour.loadPerLevel);
    if (smallerLoad > 0 && wanted / smallerLoad <= residual) continue;
    let movable = 0;
    for (const bucket of buckets) if (places[bucket] !== ABSENT) movable += amount[places[bucket]!]!;
    if (movable === 0) continue;
    residual = Math.max(residual, smallerLoad > 0 ? Math.min(movable, wanted) / smallerLoad : Math.min(lead, 1));
  }
  return residual;
}
