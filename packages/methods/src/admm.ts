import { logMarginal } from '@faircell/model';
import { amountAt, type BucketShape, fillBuckets } from '@faircell/solver';
import type { Method } from './algorithm.ts';
import { adaptedWidth, holdersMean, levelBounds, marginalOf, newWidth, type Width } from './widths.ts';

interface BucketState extends BucketShape {
  adaptation: Width;
}

/**
 * The method's auxiliary variable for one neighbour is a = transfer − level·w/(d − 1). Keeping its two parts apart
 * makes the fixed point independent of w, so holders that briefly disagree about w cannot settle on wrong loads.
 */
interface ShareState {
  /** Demand taken over from this neighbour, beyond an even split. */
  transfer: number;
  /** The marginal utility that this neighbour sees in the bucket. */
  level: number;
}

const RELAXATION = 0.7;
const WIDTH_FACTOR = 4.5;

const TRANSFER = 0;
const LEVEL = 1;
const DOUBLINGS = 2;

/** Relaxed ADMM (Bastianello, Carli, Schenato, Todescato, arXiv 1901.09252). A lost message is simply not applied. */
export const admm: Method<BucketState, ShareState> = {
  description: 'relaxed ADMM, which never waits for a lost message',
  paramNames: [],
  valuesPerShare: 3,
  onLoss: 'proceed',
  start: () => (station) => {
    const states = station.buckets.map((bucket) => {
      const holders = bucket.shares.length + 1;
      bucket.state ??= { adaptation: newWidth(), offset: 0, width: 0, capacity: 0 };
      const { state } = bucket;
      state.width = adaptedWidth(station, bucket, state.adaptation, WIDTH_FACTOR / holders ** 0.75, DOUBLINGS);
      const [lowest, highest] = levelBounds(station.own, bucket, state.width);
      state.capacity = bucket.demand;
      state.offset = bucket.demand / holders;
      for (const share of bucket.shares) {
        share.state ??= { transfer: 0, level: holdersMean(station.own, bucket, marginalOf) };
        if (share.heard && share.neighbour.fresh) {
          share.state.transfer += RELAXATION * (-share.heard[TRANSFER]! - share.state.transfer);
          share.state.level += RELAXATION * (share.heard[LEVEL]! - share.state.level);
        }
        share.state.transfer = Math.min(Math.max(share.state.transfer, -2 * bucket.demand), 2 * bucket.demand);
        share.state.level = Math.min(Math.max(share.state.level, lowest), highest);
        state.offset += share.state.transfer - (share.state.level * state.width) / (holders - 1);
      }
      return state;
    });

    const waterLevel = fillBuckets(states, station.fixedLoad, logMarginal(station.utility));

    for (const bucket of station.buckets) {
      const state = bucket.state!;
      bucket.amount = amountAt(state, waterLevel);
      const level = (bucket.amount - state.offset) / state.width;
      for (const { say, state: theirs } of bucket.shares) {
        say[TRANSFER] = theirs!.transfer + ((level - theirs!.level) * state.width) / bucket.shares.length;
        say[LEVEL] = level;
      }
    }
  },
};
