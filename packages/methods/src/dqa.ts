import { logMarginal } from '@faircell/model';
import { type DqaState, fillAndTell, hearHolders, movePrice, OWN_VALUE, shapeBucket, VALUES } from './dqa-round.ts';
import { boundLevel, commonElasticity, holdersMean, marginalOf, unitWidth } from './holders.ts';
import type { Method } from './method.ts';
import type { Table } from './table.ts';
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
  valuesPerShare: VALUES,
  speaksToAll: true,
  start: () => (table) => {
    const elasticity = commonElasticity(table);
    for (let bucket = 0; bucket < table.bucketCount; bucket++) {
      table.state[bucket] ??= firstState(table, bucket);
      const state = table.state[bucket]!;
      const demand = table.demand[bucket]!;
      const baseWidth = WIDTH_FACTOR * unitWidth(table, bucket, elasticity);
      state.width = state.adaptiveWidth.next(table, bucket, baseWidth, table.firstShare[bucket]! * VALUES + OWN_VALUE);
      table.say[bucket * VALUES + OWN_VALUE] = state.adaptiveWidth.announced;

      const left = hearHolders(table, bucket, state);
      if (table.round % 2 === 1) movePrice(state, demand, left);
      state.price = -boundLevel(table, bucket, -state.price, state.width);
      shapeBucket(state, demand, left);
    }
    fillAndTell(table, logMarginal(table.utility));
  },
};

function firstState(table: Table, bucket: number): BucketState {
  return {
    tentative: table.amount[bucket]! / table.demand[bucket]!,
    price: -holdersMean(table, bucket, marginalOf),
    offset: 0,
    width: 0,
    capacity: 0,
    adaptiveWidth: new AdaptiveWidth(),
  };
}
