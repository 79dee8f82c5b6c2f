import { logMarginal } from '@faircell/model';
import { amountAt, type BucketShape, fillBuckets } from '@faircell/solver';
import { boundLevel, commonElasticity, holderCount, holdersMean, marginalOf, unitWidth } from './holders.ts';
import type { Method } from './method.ts';
import type { Table } from './table.ts';
import { AdaptiveWidth } from './widths.ts';

interface BucketState extends BucketShape {
  adaptiveWidth: AdaptiveWidth;
}

const RELAXATION = 0.7;
/** The first width is this multiple of N/e, over d^0.75. */
const WIDTH_FACTOR = 4.5;
/** The optimum lies well inside this bound, which keeps a fault from winding a transfer up. */
const MOST_TRANSFER = 2;

// The method's auxiliary variable for one share is a = transfer·N − level·w/(d − 1). Keeping its two parts apart
// makes the fixed point independent of w, so holders that briefly disagree about w cannot settle on wrong loads.

/** What is taken over from the other holder beyond an even split. As a part of the demand, it moves with the demand. */
const TRANSFER = 0;
/** The marginal utility that the other holder sees in the bucket. */
const LEVEL = 1;
/** A station keeps those two for each share, and says them with the width's doublings. */
const KEPT = 2;
const DOUBLINGS = 2;
const VALUES = 3;

/** Relaxed ADMM (Bastianello, Carli, Schenato, Todescato, arXiv 1901.09252). A lost message is simply not applied. */
export const admm: Method<BucketState> = {
  description: 'relaxed ADMM, which never waits for a lost message',
  paramNames: [],
  valuesPerShare: VALUES,
  keptPerShare: KEPT,
  onLoss: 'proceed',
  start: () => (table) => {
    const { bucketCount } = table;
    const elasticity = commonElasticity(table);
    for (let bucket = 0; bucket < bucketCount; bucket++) {
      table.state[bucket] ??= { offset: 0, width: 0, capacity: 0, adaptiveWidth: new AdaptiveWidth() };
      const state = table.state[bucket]!;
      const holders = holderCount(table, bucket);
      const baseWidth = (WIDTH_FACTOR * unitWidth(table, bucket, elasticity)) / Math.sqrt(holders * Math.sqrt(holders));
      state.width = state.adaptiveWidth.next(table, bucket, baseWidth, table.firstShare[bucket]! * VALUES + DOUBLINGS);
      state.offset = hearHolders(table, bucket, state.width);
      state.capacity = table.demand[bucket]!;
    }
    const states = table.state as BucketState[];
    const waterLevel = fillBuckets(states, table.fixedLoad, logMarginal(table.utility), table.own.marginal);
    for (let bucket = 0; bucket < bucketCount; bucket++) takeAndTell(table, bucket, states[bucket]!, waterLevel);
  },
};

/** Applies what the other holders have newly said, and gives the bucket's offset. */
function hearHolders(table: Table, bucket: number, width: number): number {
  const { firstShare, hasSpoken, heard, holder, kept, neighbours } = table;
  let transfers = 0;
  let levels = 0;
  for (let share = firstShare[bucket]!, end = firstShare[bucket + 1]!; share < end; share++) {
    let transfer = kept[share * KEPT + TRANSFER]!;
    let level = kept[share * KEPT + LEVEL]!;
    if (Number.isNaN(transfer)) {
      transfer = 0;
      level = holdersMean(table, bucket, marginalOf);
    }
    if (hasSpoken[share] && neighbours[holder[share]!]!.fresh) {
      transfer += RELAXATION * (-heard[share * VALUES + TRANSFER]! - transfer);
      level += RELAXATION * (heard[share * VALUES + LEVEL]! - level);
    }
    transfer = Math.min(Math.max(transfer, -MOST_TRANSFER), MOST_TRANSFER);
    level = boundLevel(table, bucket, level, width);
    kept[share * KEPT + TRANSFER] = transfer;
    kept[share * KEPT + LEVEL] = level;
    transfers += transfer;
    levels += level;
  }
  const holders = holderCount(table, bucket);
  return table.demand[bucket]! * (1 / holders + transfers) - (width * levels) / (holders - 1);
}

function takeAndTell(table: Table, bucket: number, state: BucketState, waterLevel: number): void {
  const { firstShare, kept, say } = table;
  const amount = amountAt(state, waterLevel);
  const level = (amount - state.offset) / state.width;
  const transferPerLevel = state.width / (holderCount(table, bucket) - 1) / table.demand[bucket]!;
  table.amount[bucket] = amount;
  for (let share = firstShare[bucket]!, end = firstShare[bucket + 1]!; share < end; share++) {
    const levelGap = level - kept[share * KEPT + LEVEL]!;
    say[share * VALUES + TRANSFER] = kept[share * KEPT + TRANSFER]! + transferPerLevel * levelGap;
    say[share * VALUES + LEVEL] = level;
    say[share * VALUES + DOUBLINGS] = state.adaptiveWidth.announced;
  }
}
