import { logMarginal } from '@faircell/model';
import type { Method } from './method.ts';
import { Projection } from './projection.ts';
import type { Table } from './table.ts';

/** What a station last told the other holders of a bucket, and how it got there. */
interface BucketState {
  /** x, as a part of the demand, so that it still holds when the demand moves. */
  lookAhead: number;
  /** s, in requests for each unit of p. */
  step: number;
  /** p, at the load that the look-aheads add up to. */
  marginal: number;
  /** Grows with each round in which the split goes on uphill. The older the move, the further x looks ahead. */
  age: number;
  /** The bucket's claim on the station's steps. */
  weight: number;
}

/** A station's steps add up to this times −dv/dp. From 4/3 on, two stations would swing for ever. */
const STEP_FACTOR = 1.2;
/** At this age, x looks ahead by half of the last move. */
const HALF_AGE = 2;
/** What is left of the age after an overshoot. A full restart would also stop the slow move along a road. */
const AGE_KEPT = 0.4;
/** Looking far ahead from old values makes the split swing for ever, so out of lock-step the age stops here. */
const MOST_AGE_OUT_OF_STEP = 1;
/** A bucket of which the station takes nothing or all seldom moves, so it leaves most of its step to the others. */
const IDLE_WEIGHT = 0.1;
/** Looking ahead can lead below zero, where p is undefined. So the load for p falls to no less than this part. */
const STEEPEST_FALL = 1 / 4;
/** With a longer step, rounding in p would shake a tiny bucket between large stations, and they could never rest. */
const MOST_STEP_PER_REQUEST = 2 ** 20;

const LOOK_AHEAD = 0;
const STEP = 1;
const MARGINAL = 2;
const VALUES = 3;

/** Nesterov's accelerated projected gradient, with the restart of O'Donoghue and Candès made local to each bucket. */
export const momentum: Method<BucketState> = {
  description: 'accelerated projected gradient, which takes the fewest rounds',
  paramNames: [],
  valuesPerShare: VALUES,
  speaksToAll: true,
  start() {
    const projection = new Projection();
    let lastLoad: number | undefined;
    return (table) => {
      const { bucketCount, say } = table;
      let load = table.fixedLoad;
      let weights = 0;
      for (let bucket = 0; bucket < bucketCount; bucket++) {
        const { lookAhead, weight } = advance(table, bucket, projection);
        load += lookAhead * table.demand[bucket]!;
        weights += weight;
      }
      load = Math.max(load, STEEPEST_FALL * (lastLoad ?? table.own.load));
      lastLoad = load;

      const curve = logMarginal(table.utility);
      const marginal = curve.at(load);
      const stepPerWeight = (STEP_FACTOR * curve.loadPerLevel(marginal)) / weights;
      for (let bucket = 0; bucket < bucketCount; bucket++) {
        const state = table.state[bucket]!;
        state.step = Math.min(stepPerWeight * state.weight, MOST_STEP_PER_REQUEST * table.demand[bucket]!);
        state.marginal = marginal;
        say[bucket * VALUES + LOOK_AHEAD] = state.lookAhead;
        say[bucket * VALUES + STEP] = state.step;
        say[bucket * VALUES + MARGINAL] = marginal;
      }
    };
  },
};

/** Moves the station's amount of one bucket, and looks ahead from there. */
function advance(table: Table<BucketState>, bucket: number, projection: Projection): BucketState {
  const demand = table.demand[bucket]!;
  const before = table.amount[bucket]! / demand;
  const allHaveSpoken = gather(table, bucket, projection);
  table.state[bucket] ??= { lookAhead: 0, step: 0, marginal: 0, age: 0, weight: 0 };
  const state = table.state[bucket];
  let part = before;
  if (allHaveSpoken) {
    part = projection.solve();
    state.age = projection.hasOvershot() ? AGE_KEPT * state.age : state.age + 1;
    if (!projection.holdersAgree()) state.age = Math.min(state.age, MOST_AGE_OUT_OF_STEP);
  } else state.age = 0;
  table.amount[bucket] = part * demand;
  state.lookAhead = part + ((part - before) * state.age) / (state.age + HALF_AGE);
  state.weight = Math.sqrt(demand) * (part > 0 && part < 1 ? 1 : IDLE_WEIGHT);
  return state;
}

/** Hands the projection what every holder said, this station first. It is false if one has not spoken yet. */
function gather(table: Table<BucketState>, bucket: number, projection: Projection): boolean {
  const { firstShare, hasSpoken, heard, theirAmount } = table;
  const state = table.state[bucket];
  if (!state) return false;
  const perRequest = 1 / table.demand[bucket]!;
  projection.clear();
  projection.add(table.amount[bucket]! * perRequest, state.lookAhead, state.step * perRequest, state.marginal);
  for (let share = firstShare[bucket]!, end = firstShare[bucket + 1]!; share < end; share++) {
    if (!hasSpoken[share]) return false;
    const at = share * VALUES;
    const step = heard[at + STEP]! * perRequest;
    projection.add(theirAmount[share]! * perRequest, heard[at + LOOK_AHEAD]!, step, heard[at + MARGINAL]!);
  }
  return true;
}
