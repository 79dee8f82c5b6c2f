import { logMarginal, type Marginal } from '@faircell/model';
import { amountAt, type BucketShape, fillBuckets } from '@faircell/solver';
import type { Bucket, Method, StationView } from './algorithm.ts';
import { adaptedWidth, holdersMean, levelBounds, marginalOf, newWidth, type Width } from './widths.ts';

export interface DqaState extends BucketShape {
  /** ỹ. */
  tentative: number;
  /** λ. */
  price: number;
  adaptation: Width;
}

export type DqaStation = StationView<DqaState>;

/** The choices that Algorithm 2 leaves open. */
export interface DqaTuning {
  marginal: Marginal;
  firstPrice(bucket: Bucket): number;
  /** 1/ρ. */
  width(bucket: Bucket, state: DqaState): number;
  /** α. */
  stepSize(bucket: Bucket): number;
  /** Whether an inner loop has ended, so that the prices move in this round. */
  movePrices: boolean;
  boundPrices: boolean;
}

const WIDTH_FACTOR = 3;

const TENTATIVE = 0;
const PRICE = 1;
/** The third value is the tuning's own. */
export const TUNING = 2;

/** One round of the paper's method. Returns the greatest change of any ỹ. */
export function dqaRound(station: DqaStation, tuning: DqaTuning): number {
  const states = station.buckets.map((bucket) => {
    const { demand, amount, shares } = bucket;
    bucket.state ??= {
      tentative: amount,
      price: tuning.firstPrice(bucket),
      adaptation: newWidth(),
      offset: 0,
      width: 0,
      capacity: demand,
    };
    const { state } = bucket;
    if (state.capacity !== demand) state.tentative *= demand / state.capacity;
    let leftToUs = demand;
    let priceGap = 0;
    let copies = 1;
    for (const { heard, amount, neighbour } of shares) {
      leftToUs -= Math.min(heard?.[TENTATIVE] ?? amount, demand);
      if (!heard || !neighbour.fresh) continue;
      priceGap += heard[PRICE]! - state.price;
      copies++;
    }
    // The copies of λ agree in a clean run. Loss or a restart splits them, and loads would settle wrong.
    state.price += priceGap / copies;
    state.width = tuning.width(bucket, state);
    if (tuning.movePrices) state.price += (leftToUs - state.tentative) / state.width;
    if (tuning.boundPrices) {
      const [lowest, highest] = levelBounds(station.own, bucket, state.width);
      state.price = Math.min(Math.max(state.price, -highest), -lowest);
    }
    state.offset = leftToUs + state.width * state.price;
    state.capacity = demand;
    return state;
  });

  const level = fillBuckets(states, station.fixedLoad, tuning.marginal);

  let greatestChange = 0;
  for (const bucket of station.buckets) {
    const state = bucket.state!;
    bucket.amount = amountAt(state, level);
    const change = tuning.stepSize(bucket) * (bucket.amount - state.tentative);
    state.tentative += change;
    greatestChange = Math.max(greatestChange, Math.abs(change));
    for (const { say } of bucket.shares) {
      say[TENTATIVE] = state.tentative;
      say[PRICE] = state.price;
    }
  }
  return greatestChange;
}

/** The paper's method with prices on a log scale, and a penalty and a step size for each bucket. */
export const dqa: Method<DqaState> = {
  description: "the paper's method, with prices and penalties that tune themselves",
  paramNames: [],
  valuesPerShare: 3,
  start: () => (station) => {
    dqaRound(station, {
      marginal: logMarginal(station.utility),
      firstPrice: (bucket) => -holdersMean(station.own, bucket, marginalOf),
      width: (bucket, { adaptation }) => adaptedWidth(station, bucket, adaptation, WIDTH_FACTOR, TUNING),
      stepSize: ({ shares }) => 1 / (shares.length + 1),
      movePrices: station.round % 2 === 1,
      boundPrices: true,
    });
  },
};
