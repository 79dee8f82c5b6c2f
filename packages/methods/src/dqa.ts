import { logMarginal } from '@faircell/model';
import type { Bucket, Method, Standing } from './algorithm.ts';
import { type DqaState, fillAndTell, hearHolders, movePrice, OWN_VALUE, shapeBucket } from './dqa-round.ts';
import { Holders, holdersMean, marginalOf } from './holders.ts';
import { AdaptiveWidth } from './widths.ts';

interface BucketState extends DqaState {
  adaptiveWidth: AdaptiveWidth;
}

/** The first width, as a multiple of N/e. */
const WIDTH_FACTOR = 3;

/** The paper's method with prices on a log scale, and a penalty and a step size for each bucket. */
export const dqa: Method<BucketState> = {
  description: "the paper's method, with prices and penalties that tune themselves",
  paramNames: [],
  valuesPerShare: 3,
  speaksToAll: true,
  start() {
    const holders = new Holders();
    return (station) => {
      const { own, round } = station;
      for (const bucket of station.buckets) {
        bucket.state ??= firstState(own, bucket);
        const { state } = bucket;
        holders.survey(own, bucket);
        state.width = state.adaptiveWidth.next(station, bucket, WIDTH_FACTOR * holders.unitWidth, OWN_VALUE);
        bucket.say![OWN_VALUE] = state.adaptiveWidth.announced;

        const left = hearHolders(bucket, state);
        if (round % 2 === 1) movePrice(bucket, state, left);
        state.price = -holders.boundLevel(-state.price, state.width);
        shapeBucket(bucket, state, left);
      }
      fillAndTell(station, logMarginal(station.utility));
    };
  },
};

function firstState(own: Standing, bucket: Bucket): BucketState {
  return {
    tentative: bucket.amount / bucket.demand,
    price: -holdersMean(own, bucket, marginalOf),
    offset: 0,
    width: 0,
    capacity: 0,
    adaptiveWidth: new AdaptiveWidth(),
  };
}
