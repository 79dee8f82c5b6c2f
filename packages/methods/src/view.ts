import type { Algorithm, Bucket, Share, StationView } from './algorithm.ts';
import type { Table } from './table.ts';

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

interface ShareView extends Writable<Share> {
  heard: number[] | undefined;
}

interface BucketView extends Writable<Bucket> {
  shares: ShareView[];
  say: number[];
}

/** Runs a round that is written against the objects of the plug-in interface on a station's table. */
export function onTable(
  { valuesPerShare, speaksToAll }: Algorithm,
  step: (station: StationView) => void,
): (table: Table) => void {
  let viewed: Table | undefined;
  let station: Writable<StationView> & { buckets: BucketView[] };
  return (table) => {
    if (table !== viewed) {
      const { id, utility, round, diameter, fixedLoad, own } = table;
      const buckets = bucketViews(table as Table<BucketView>, valuesPerShare);
      station = Object.assign(station ?? {}, { id, utility, round, diameter, fixedLoad, own, buckets });
      viewed = table;
    }
    station.round = table.round;
    station.fixedLoad = table.fixedLoad;
    readTable(table, station.buckets, valuesPerShare);
    step(station);
    writeTable(table, station.buckets, speaksToAll);
  };
}

/** A bucket or a share that was in the last table keeps its object, and with it the plug-in's state. */
function bucketViews(table: Table<BucketView>, valuesPerShare: number): BucketView[] {
  const zeros = (): number[] => new Array<number>(valuesPerShare).fill(0);
  return Array.from({ length: table.bucketCount }, (_, bucket) => {
    const view = table.state[bucket] ?? { demand: 0, amount: 0, shares: [], say: zeros(), state: undefined };
    const holders = table.holder.subarray(table.firstShare[bucket], table.firstShare[bucket + 1]);
    view.shares = Array.from(holders, (holder) => {
      const neighbour = table.neighbours[holder]!;
      const known = view.shares.find((share) => share.neighbour === neighbour);
      return known ?? { neighbour, amount: 0, heard: undefined, say: zeros(), state: undefined };
    });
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
    for (const shareView of view.shares) {
      const heard = table.hasSpoken[share] ? (shareView.heard ?? shareView.say.slice()) : undefined;
      if (heard) for (let at = 0; at < valuesPerShare; at++) heard[at] = table.heard[share * valuesPerShare + at]!;
      shareView.heard = heard;
      shareView.amount = table.theirAmount[share++]!;
    }
  }
}

function writeTable(table: Table, buckets: readonly BucketView[], speaksToAll = false): void {
  let at = 0;
  for (let bucket = 0; bucket < buckets.length; bucket++) {
    const view = buckets[bucket]!;
    table.amount[bucket] = view.amount;
    if (speaksToAll) for (const value of view.say) table.say[at++] = value;
    else for (const { say } of view.shares) for (const value of say) table.say[at++] = value;
  }
}
