import type { Neighbour, Standing, Table, TableShape } from '@faircell/methods';
import type { Topology } from '@faircell/wire';
import type { Writable } from './overlap.ts';

/** The table as the station sees it. Methods may change only a part of it. */
export type OwnTable = Writable<Table> & { own: Writable<Standing> };

/** A table of zeros for buckets with these numbers of shares. Its arrays lie side by side in one block of memory. */
export function newTable(
  { id, utility, diameter }: Topology,
  { valuesPerShare, speaksToAll, keptPerShare = 0 }: TableShape,
  neighbours: readonly Neighbour[],
  shareCounts: readonly number[],
): OwnTable {
  const bucketCount = shareCounts.length;
  const shareCount = shareCounts.reduce((sum, count) => sum + count, 0);
  const sayLength = (speaksToAll ? bucketCount : shareCount) * valuesPerShare;
  const doubleCount = 2 * bucketCount + sayLength + shareCount * (1 + valuesPerShare + keptPerShare);
  const memory = new ArrayBuffer(8 * doubleCount + 4 * (bucketCount + 1 + shareCount) + shareCount);
  let used = 0;
  const carve = <View extends ArrayBufferView>(
    Kind: new (memory: ArrayBuffer, at: number, length: number) => View,
    length: number,
  ): View => {
    const view = new Kind(memory, used, length);
    used += view.byteLength;
    return view;
  };

  const table: OwnTable = {
    id,
    utility,
    round: 0,
    diameter,
    fixedLoad: 0,
    own: { load: 0, marginal: 0, loadPerLevel: 0, evenLoad: 0, evenMarginal: 0, evenElasticity: 0 },
    neighbours,
    bucketCount,
    state: shareCounts.map(() => undefined),
    demand: carve(Float64Array, bucketCount),
    amount: carve(Float64Array, bucketCount),
    say: carve(Float64Array, sayLength),
    theirAmount: carve(Float64Array, shareCount),
    heard: carve(Float64Array, shareCount * valuesPerShare),
    kept: carve(Float64Array, shareCount * keptPerShare).fill(Number.NaN),
    firstShare: carve(Int32Array, bucketCount + 1),
    holder: carve(Int32Array, shareCount),
    hasSpoken: carve(Uint8Array, shareCount),
  };
  shareCounts.forEach((count, bucket) => {
    table.firstShare[bucket + 1] = table.firstShare[bucket]! + count;
  });
  return table;
}

export function carryBucket(from: Table, old: number, to: OwnTable, bucket: number, shape: TableShape): void {
  to.amount[bucket] = from.amount[old]!;
  to.state[bucket] = from.state[old];
  if (shape.speaksToAll) carry(from.say, old, to.say, bucket, shape.valuesPerShare);
}

export function carryShare(from: Table, old: number, to: OwnTable, share: number, shape: TableShape): void {
  to.theirAmount[share] = from.theirAmount[old]!;
  to.hasSpoken[share] = from.hasSpoken[old]!;
  carry(from.heard, old, to.heard, share, shape.valuesPerShare);
  carry(from.kept, old, to.kept, share, shape.keptPerShare ?? 0);
  if (!shape.speaksToAll) carry(from.say, old, to.say, share, shape.valuesPerShare);
}

function carry(from: Float64Array, old: number, to: Float64Array, place: number, length: number): void {
  for (let at = 0; at < length; at++) to[place * length + at] = from[old * length + at]!;
}

/** A bucket's demand, split evenly among this station and the other live holders. */
export function evenAmount({ demand, firstShare }: Table, bucket: number): number {
  return demand[bucket]! / (firstShare[bucket + 1]! - firstShare[bucket]! + 1);
}
