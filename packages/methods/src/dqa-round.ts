import type { Marginal } from '@faircell/model';
import { amountAt, type BucketShape, fillBuckets } from '@faircell/solver';
import { holderCount } from './holders.ts';
import type { Table } from './table.ts';

// The steps of the paper's method that `dqa` and `textbook` have in common.

export interface DqaState extends BucketShape {
  /** ỹ, as a part of the demand, so that it still holds when the demand moves. */
  tentative: number;
  /** λ. */
  price: number;
}

/** The places of the values that holders exchange. The third is for `dqa` or `textbook` to fill. */
const TENTATIVE = 0;
const PRICE = 1;
export const OWN_VALUE = 2;
export const VALUES = 3;

/** What is left of the demand for this station, by the other holders' ỹ. It also brings λ into line with theirs. */
export function hearHolders(table: Table, bucket: number, state: DqaState): number {
  const { firstShare, hasSpoken, heard, holder, neighbours } = table;
  const demand = table.demand[bucket]!;
  const { price } = state;
  let left = 1;
  let priceGap = 0;
  let copies = 1;
  for (let share = firstShare[bucket]!, end = firstShare[bucket + 1]!; share < end; share++) {
    left -= hasSpoken[share] ? heard[share * VALUES + TENTATIVE]! : Math.min(table.theirAmount[share]! / demand, 1);
    if (!hasSpoken[share] || !neighbours[holder[share]!]!.fresh) continue;
    priceGap += heard[share * VALUES + PRICE]! - price;
    copies++;
  }
  // The copies of λ agree in a clean run. Loss or a restart splits them, and loads would settle wrong.
  state.price = price + priceGap / copies;
  return left * demand;
}

/** λ += ρ(N − Σỹ). */
export function movePrice(state: DqaState, demand: number, left: number): void {
  state.price += (left - state.tentative * demand) / state.width;
}

/** c = N − Σ(the others' ỹ) + w·λ. */
export function shapeBucket(state: DqaState, demand: number, left: number): void {
  state.offset = left + state.width * state.price;
  state.capacity = demand;
}

/**
 * Finds each y by Bucket-filling, moves ỹ toward it, and tells the other holders. Without `alpha`, a bucket's step
 * size is one over the number of its holders. Returns the greatest change of any ỹ, in requests.
 */
export function fillAndTell(table: Table<DqaState>, marginal: Marginal, alpha?: number): number {
  const { say } = table;
  const states = table.state as DqaState[];
  const level = fillBuckets(states, table.fixedLoad, marginal, marginal.at(table.own.load));
  let greatestChange = 0;
  for (let bucket = 0; bucket < table.bucketCount; bucket++) {
    const state = states[bucket]!;
    const demand = table.demand[bucket]!;
    const amount = amountAt(state, level);
    const change = (alpha ?? 1 / holderCount(table, bucket)) * (amount / demand - state.tentative);
    greatestChange = Math.max(greatestChange, Math.abs(change) * demand);
    table.amount[bucket] = amount;
    state.tentative += change;
    say[bucket * VALUES + TENTATIVE] = state.tentative;
    say[bucket * VALUES + PRICE] = state.price;
  }
  return greatestChange;
}
