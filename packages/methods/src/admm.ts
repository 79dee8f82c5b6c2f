import { logMarginal } from '@faircell/model';
import { amountAt, type BucketShape, fillBuckets } from '@faircell/solver';
import type { Bucket, Method, StationView } from './algorithm.ts';
import { Holders, holdersMean, marginalOf } from './holders.ts';
import { AdaptiveWidth } from './widths.ts';

interface BucketState extends BucketShape {
  adaptiveWidth: AdaptiveWidth;
}

/**
 * The method's auxiliary variable for one neighbour is a = transfer·N − level·w/(d − 1). Keeping its two parts apart
 * makes the fixed point independent of w, so holders that briefly disagree about w cannot settle on wrong loads.
 */
interface ShareState {
  /** What is taken over from this neighbour beyond an even split, as a part of the demand, so that it moves with it. */
  transfer: number;
  /** The marginal utility that this neighbour sees in the bucket. */
  level: number;
}

type AdmmBucket = Bucket<BucketState, ShareState>;

const RELAXATION = 0.7;
/** The first width is this multiple of N/e, over d^0.75. */
const WIDTH_FACTOR = 4.5;
/** The optimum lies well inside this bound, which keeps a fault from winding a transfer up. */
const MOST_TRANSFER = 2;

const TRANSFER = 0;
const LEVEL = 1;
const DOUBLINGS = 2;

/** Relaxed ADMM (Bastianello, Carli, Schenato, Todescato, arXiv 1901.09252). A lost message is simply not applied. */
export const admm: Method<BucketState, ShareState> = {
  description: 'relaxed ADMM, which never waits for a lost message',
  paramNames: [],
  valuesPerShare: 3,
  onLoss: 'proceed',
  start() {
    const holders = new Holders();
    return (station) => {
      const shapes = station.buckets.map((bucket) => shapeBucket(station, bucket, holders));
      const waterLevel = fillBuckets(shapes, station.fixedLoad, logMarginal(station.utility));
      for (const bucket of station.buckets) takeAndTell(bucket, waterLevel);
    };
  },
};

/** Applies what the other holders have newly said, and works out the bucket's width and offset from it. */
function shapeBucket(station: StationView, bucket: AdmmBucket, holders: Holders): BucketShape {
  const { demand, shares } = bucket;
  const holderCount = shares.length + 1;
  bucket.state ??= { offset: 0, width: 0, capacity: 0, adaptiveWidth: new AdaptiveWidth() };
  const { state } = bucket;
  holders.survey(station.own, bucket);
  const baseWidth = (WIDTH_FACTOR * holders.unitWidth) / holderCount ** 0.75;
  const width = state.adaptiveWidth.next(station, bucket, baseWidth, DOUBLINGS);

  let transfers = 0;
  let levels = 0;
  for (const share of shares) {
    share.state ??= { transfer: 0, level: holdersMean(station.own, bucket, marginalOf) };
    const { heard, state: theirs } = share;
    if (heard && share.neighbour.fresh) {
      const transfer = theirs.transfer + RELAXATION * (-heard[TRANSFER]! - theirs.transfer);
      theirs.transfer = Math.min(Math.max(transfer, -MOST_TRANSFER), MOST_TRANSFER);
      theirs.level += RELAXATION * (heard[LEVEL]! - theirs.level);
    }
    theirs.level = holders.boundLevel(theirs.level, width);
    transfers += theirs.transfer;
    levels += theirs.level;
  }
  state.offset = demand * (1 / holderCount + transfers) - (width * levels) / shares.length;
  state.width = width;
  state.capacity = demand;
  return state;
}

function takeAndTell(bucket: AdmmBucket, waterLevel: number): void {
  const { demand, shares } = bucket;
  const state = bucket.state!;
  const amount = amountAt(state, waterLevel);
  const level = (amount - state.offset) / state.width;
  const transferPerLevel = state.width / shares.length / demand;
  bucket.amount = amount;
  for (const { say, state: theirs } of shares) {
    say[TRANSFER] = theirs!.transfer + transferPerLevel * (level - theirs!.level);
    say[LEVEL] = level;
    say[DOUBLINGS] = state.adaptiveWidth.announced;
  }
}
