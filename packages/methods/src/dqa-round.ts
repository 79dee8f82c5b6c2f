import type { Marginal } from '@faircell/model';
import { amountAt, type BucketShape, fillBuckets } from '@faircell/solver';
import type { Bucket, StationView } from './algorithm.ts';

/** What the paper's method keeps for a bucket. */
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

/** What is left of the demand for this station, by the other holders' ỹ. It also brings λ into line with theirs. */
export function hearHolders({ demand, shares }: Bucket, state: DqaState): number {
  let left = 1;
  let priceGap = 0;
  let copies = 1;
  for (const share of shares) {
    const { heard } = share;
    left -= heard ? heard[TENTATIVE]! : Math.min(share.amount / demand, 1);
    if (!heard || !share.neighbour.fresh) continue;
    priceGap += heard[PRICE]! - state.price;
    copies++;
  }
  // The copies of λ agree in a clean run. Loss or a restart splits them, and loads would settle wrong.
  state.price += priceGap / copies;
  return left * demand;
}

/** λ += ρ(N − Σỹ). */
export function movePrice({ demand }: Bucket, state: DqaState, left: number): void {
  state.price += (left - state.tentative * demand) / state.width;
}

/** c = N − Σ(the others' ỹ) + w·λ. */
export function shapeBucket({ demand }: Bucket, state: DqaState, left: number): void {
  state.offset = left + state.width * state.price;
  state.capacity = demand;
}

/**
 * Finds each y by Bucket-filling, moves ỹ toward it, and tells the other holders. Without `alpha`, a bucket's step
 * size is one over the number of its holders. Returns the greatest change of any ỹ, in requests.
 */
export function fillAndTell(station: StationView<DqaState>, marginal: Marginal, alpha?: number): number {
  const states = station.buckets.map(({ state }) => state!);
  const level = fillBuckets(states, station.fixedLoad, marginal);
  let greatestChange = 0;
  for (const bucket of station.buckets) {
    const { demand } = bucket;
    const state = bucket.state!;
    const say = bucket.say!;
    const amount = amountAt(state, level);
    const change = (alpha ?? 1 / (bucket.shares.length + 1)) * (amount / demand - state.tentative);
    greatestChange = Math.max(greatestChange, Math.abs(change) * demand);
    bucket.amount = amount;
    state.tentative += change;
    say[TENTATIVE] = state.tentative;
    say[PRICE] = state.price;
  }
  return greatestChange;
}
