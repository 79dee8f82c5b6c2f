import { logMarginal } from '@faircell/model';
import type { Bucket, Method } from './algorithm.ts';
import { Projection } from './projection.ts';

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
/** A bucket of which the station takes nothing or all seldom moves, so it leaves most of its step to the others. */
const IDLE_WEIGHT = 0.1;
/** Looking ahead can lead below zero, where p is undefined. So the load for p falls to no less than this part. */
const STEEPEST_FALL = 1 / 4;

const LOOK_AHEAD = 0;
const STEP = 1;
const MARGINAL = 2;

/** Nesterov's accelerated projected gradient, with the restart of O'Donoghue and Candès made local to each bucket. */
export const momentum: Method<BucketState> = {
  description: 'accelerated projected gradient, which takes the fewest rounds',
  paramNames: [],
  valuesPerShare: 3,
  speaksToAll: true,
  start() {
    const projection = new Projection();
    let lastLoad: number | undefined;
    return ({ buckets, fixedLoad, own, utility }) => {
      let load = fixedLoad;
      let weights = 0;
      for (const bucket of buckets) {
        const { lookAhead, weight } = advance(bucket, projection);
        load += lookAhead * bucket.demand;
        weights += weight;
      }
      load = Math.max(load, STEEPEST_FALL * (lastLoad ?? own.load));
      lastLoad = load;

      const curve = logMarginal(utility);
      const marginal = curve.at(load);
      const stepPerWeight = (STEP_FACTOR * curve.loadPerLevel(marginal)) / weights;
      for (const bucket of buckets) {
        const state = bucket.state!;
        const say = bucket.say!;
        state.step = stepPerWeight * state.weight;
        state.marginal = marginal;
        say[LOOK_AHEAD] = state.lookAhead;
        say[STEP] = state.step;
        say[MARGINAL] = marginal;
      }
    };
  },
};

/** Moves the station's amount of one bucket, and looks ahead from there. */
function advance(bucket: Bucket<BucketState>, projection: Projection): BucketState {
  const { demand } = bucket;
  const before = bucket.amount / demand;
  const allHaveSpoken = gather(bucket, projection);
  bucket.state ??= { lookAhead: 0, step: 0, marginal: 0, age: 0, weight: 0 };
  const { state } = bucket;
  let part = before;
  if (allHaveSpoken) {
    part = projection.solve();
    state.age = projection.hasOvershot() ? AGE_KEPT * state.age : state.age + 1;
  } else state.age = 0;
  bucket.amount = part * demand;
  state.lookAhead = part + ((part - before) * state.age) / (state.age + HALF_AGE);
  state.weight = Math.sqrt(demand) * (part > 0 && part < 1 ? 1 : IDLE_WEIGHT);
  return state;
}

/** Hands the projection what every holder said, this station first. It is false if one has not spoken yet. */
function gather({ amount, demand, shares, state }: Bucket<BucketState>, projection: Projection): boolean {
  if (!state) return false;
  projection.clear();
  projection.add(amount / demand, state.lookAhead, state.step / demand, state.marginal);
  for (const share of shares) {
    const { heard } = share;
    if (!heard) return false;
    projection.add(share.amount / demand, heard[LOOK_AHEAD]!, heard[STEP]! / demand, heard[MARGINAL]!);
  }
  return true;
}
