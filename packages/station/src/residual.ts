import { imbalanceOf, type StationView } from '@faircell/methods';
import { DUST, type Tie } from './neighbourhood.ts';

/** Errors add up along a path, so stations rest well below the tolerance, and lower still in a long network. */
export function restingThreshold(tolerance: number, diameter: number): number {
  return tolerance / Math.max(100, 4 * diameter);
}

/** One bucket's imbalance reaches no other station's load, so it needs only a small part of that margin. */
const BUCKET_WEIGHT = 1 / 25;

/**
 * How far a station is from the optimality conditions, relative to its load: demand must be met, and must go only to
 * the holders with the highest marginal utility. Standing still is no proof, as a near-tie barely moves while wrong.
 */
export function residualOf({ own, buckets }: StationView, ties: Iterable<Tie>): number {
  let residual = 0;
  let unmet = 0;
  for (const bucket of buckets) {
    const imbalance = Math.max(0, Math.abs(imbalanceOf(bucket)) - DUST * bucket.demand);
    unmet += imbalance;
    residual = Math.max(residual, (BUCKET_WEIGHT * imbalance) / bucket.demand);
  }
  if (own.load === 0) return residual;
  residual = Math.max(residual, unmet / own.load);

  for (const { alive, neighbour, shares } of ties) {
    const gap = neighbour.marginal - own.marginal;
    if (!alive || gap <= 0) continue;
    let movable = 0;
    for (const { bucket } of shares) movable += bucket.amount;
    if (movable === 0) continue;
    // The load that would move to this neighbour before the two marginal utilities meet.
    const misplaced = Math.min(movable, gap / (1 / own.loadPerLevel + 1 / neighbour.loadPerLevel));
    const relative = neighbour.load > 0 ? misplaced / Math.min(own.load, neighbour.load) : Math.min(gap, 1);
    residual = Math.max(residual, relative);
  }
  return residual;
}
