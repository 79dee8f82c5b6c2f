import type { Standing } from './algorithm.ts';
import type { Table } from './table.ts';

// What `dqa` and `admm` ask about the live holders of one bucket, this station among them.

type Figure = (standing: Standing) => number;

export const marginalOf: Figure = ({ marginal }) => marginal;
const elasticityOf: Figure = ({ evenElasticity }) => evenElasticity;

export function holderCount({ firstShare }: Table, bucket: number): number {
  return firstShare[bucket + 1]! - firstShare[bucket]! + 1;
}

export function holdersMean(table: Table, bucket: number, figureOf: Figure): number {
  const { firstShare, holder, neighbours } = table;
  let sum = figureOf(table.own);
  for (let share = firstShare[bucket]!; share < firstShare[bucket + 1]!; share++)
    sum += figureOf(neighbours[holder[share]!]!);
  return sum / holderCount(table, bucket);
}

export function holdersLeast(table: Table, bucket: number, figureOf: Figure): number {
  const { firstShare, holder, neighbours } = table;
  let least = figureOf(table.own);
  for (let share = firstShare[bucket]!; share < firstShare[bucket + 1]!; share++)
    least = Math.min(least, figureOf(neighbours[holder[share]!]!));
  return least;
}

/** e, if the station and all its neighbours have the same. They mostly do, which saves a mean for each bucket. */
export function commonElasticity({ own, neighbours }: Table): number | undefined {
  for (const { evenElasticity } of neighbours) if (evenElasticity !== own.evenElasticity) return undefined;
  return own.evenElasticity;
}

/** N/e. Widths are multiples of it, which frees them from the demand's unit and the utility's steepness. */
export function unitWidth(table: Table, bucket: number, common: number | undefined): number {
  return table.demand[bucket]! / (common ?? holdersMean(table, bucket, elasticityOf));
}

const minusMarginalOf: Figure = ({ marginal }) => -marginal;

/**
 * At the optimum a bucket's level, −λ, is its best holder's marginal utility. A fault can wind it up far beyond any
 * holder's, where it changes no y and would take as long to unwind, so it is kept within 2N/w of theirs.
 */
export function boundLevel(table: Table, bucket: number, level: number, width: number): number {
  const margin = (2 * table.demand[bucket]!) / width;
  const { marginal } = table.own;
  if (level < marginal - margin) return Math.max(level, holdersLeast(table, bucket, marginalOf) - margin);
  if (level > marginal + margin) return Math.min(level, margin - holdersLeast(table, bucket, minusMarginalOf));
  return level;
}
