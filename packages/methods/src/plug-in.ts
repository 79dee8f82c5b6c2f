import type { Algorithm, Bucket, Share, StationView } from './algorithm.ts';
import { badAmount, badValue, RuleError } from './checked-step.ts';
import type { Method } from './method.ts';
import type { Table } from './table.ts';

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

interface ShareView extends Writable<Share> {
  heard: number[] | undefined;
}

interface BucketView extends Writable<Bucket> {
  /** The shares in the table's order. The plug-in gets a copy of this list, so sorting it does no harm. */
  ordered: ShareView[];
  say: number[];
}

/** A plug-in as a method. It sees a station's table as the objects of its interface. */
export function methodOf(algorithm: Algorithm): Method {
  const { valuesPerShare, speaksToAll, onLoss, paramNames } = algorithm;
  return {
    description: 'a plug-in',
    valuesPerShare,
    speaksToAll,
    onLoss,
    paramNames,
    start: (context) => onTable(algorithm, algorithm.start(context)),
  };
}

function onTable(algorithm: Algorithm, step: (station: StationView) => unknown): (table: Table) => void {
  if (typeof step !== 'function') throw new RuleError('start() must return a function, which computes one round');
  const { valuesPerShare } = algorithm;
  let viewed: Table | undefined;
  let buckets: BucketView[];
  let station: Writable<StationView>;
  return (table) => {
    if (table !== viewed) {
      const { id, utility, round, diameter, fixedLoad, own } = table;
      buckets = bucketViews(table as Table<BucketView>, valuesPerShare);
      station = Object.assign(station ?? {}, { id, utility, round, diameter, fixedLoad, own, buckets: [...buckets] });
      viewed = table;
    }
    station.round = table.round;
    station.fixedLoad = table.fixedLoad;
    readTable(table, buckets, valuesPerShare);
    const returned = step(station);
    if (returned instanceof Promise) {
      returned.catch(() => {});
      throw new RuleError('a round must not be asynchronous');
    }
    writeTable(table, buckets, algorithm);
  };
}

/** A bucket or a share that was in the last table keeps its object, and with it the plug-in's state. */
function bucketViews(table: Table<BucketView>, valuesPerShare: number): BucketView[] {
  const zeros = (): number[] => new Array<number>(valuesPerShare).fill(0);
  return Array.from({ length: table.bucketCount }, (_, bucket) => {
    const view = table.state[bucket] ?? {
      demand: 0,
      amount: 0,
      shares: [],
      ordered: [],
      say: zeros(),
      state: undefined,
    };
    const holders = table.holder.subarray(table.firstShare[bucket], table.firstShare[bucket + 1]);
    view.ordered = Array.from(holders, (holder) => {
      const neighbour = table.neighbours[holder]!;
      const known = view.ordered.find((share) => share.neighbour === neighbour);
      return known ?? { neighbour, amount: 0, heard: undefined, say: zeros(), state: undefined };
    });
    view.shares = [...view.ordered];
    table.state[bucket] = view;
    return view;
  });
}

function readTable(table: Table, buckets: readonly BucketView[], valuesPerShare: number): void {
  let share = 0;
  for (let bucket = 0; bucket < buckets.length; bucket++) {
    const view = buckets[bucket]!;
    view.demand = table.demand[bucket]!;
    view.amount = table.amount[bucket]!;
    for (const shareView of view.ordered) {
      const heard = table.hasSpoken[share] ? (shareView.heard ?? shareView.say.slice()) : undefined;
      if (heard) for (let at = 0; at < valuesPerShare; at++) heard[at] = table.heard[share * valuesPerShare + at]!;
      shareView.heard = heard;
      shareView.amount = table.theirAmount[share++]!;
    }
  }
}

function writeTable(table: Table, buckets: readonly BucketView[], { valuesPerShare, speaksToAll }: Algorithm): void {
  let share = 0;
  for (let bucket = 0; bucket < buckets.length; bucket++) {
    const { amount, demand, say, ordered } = buckets[bucket]!;
    // A typed array would quietly turn text or null into a number.
    if (typeof amount !== 'number') throw badAmount(amount, demand);
    table.amount[bucket] = amount;
    if (speaksToAll) writeValues(say, table.say, bucket, valuesPerShare);
    else for (const shareView of ordered) writeValues(shareView.say, table.say, share++, valuesPerShare);
  }
}

function writeValues(values: readonly number[], into: Float64Array, row: number, valuesPerShare: number): void {
  if (values.length !== valuesPerShare)
    throw new RuleError(`it says ${values.length} values, but valuesPerShare is ${valuesPerShare}`);
  for (let at = 0; at < valuesPerShare; at++) {
    const value = values[at];
    if (typeof value !== 'number') throw badValue(value);
    into[row * valuesPerShare + at] = value;
  }
}
