import type { Neighbour } from '@faircell/methods';
import { hash32 } from '@faircell/model';
import type { Topology } from '@faircell/wire';

export type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

/** Stands for the place of a bucket or a share that is not in the table. */
export const ABSENT = -1;

/** The buckets that a station has in common with one neighbour. Only its `Neighbourhood` changes it. */
export interface Overlap {
  readonly id: string;
  /** The common buckets, as places in the topology, in the order that both stations use. */
  buckets: number[];
  /** For each of them, the neighbour's share in the table, or `ABSENT`. */
  shares: number[];
  /** A digest of who holds the common buckets. An update can be read only by a station that has the same. */
  layout: number;
  /** What the neighbour last said of itself. Undefined while the station does without it. */
  neighbour: Writable<Neighbour> | undefined;
}

/** For each neighbour, in the order of their ids, the common buckets and their digest. */
export function commonBuckets({ id, buckets }: Topology): Map<string, Pick<Overlap, 'buckets' | 'layout'>> {
  const found = new Map<string, { buckets: number[]; layout: number; hash: number }>();
  const ownHash = hash32(id);
  buckets.forEach(({ others }, bucket) => {
    // A sum is the same at every holder, in whichever order it lists the others.
    let holdersHash = ownHash;
    for (const other of others) {
      if (!found.has(other)) found.set(other, { buckets: [], layout: 0, hash: hash32(other) });
      holdersHash = (holdersHash + found.get(other)!.hash) | 0;
    }
    for (const other of others) {
      const common = found.get(other)!;
      common.buckets.push(bucket);
      common.layout = (Math.imul(common.layout, 31) + holdersHash) | 0;
    }
  });
  return new Map([...found].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** For each bucket of `topology`, the place in `before` of the one with the same holders, or `ABSENT`. */
export function placesBefore(topology: Topology, before: Topology): number[] {
  const keyOf = ({ others }: Topology['buckets'][number]): string => JSON.stringify(others.toSorted());
  const places = new Map(before.buckets.map((bucket, place) => [keyOf(bucket), place]));
  return topology.buckets.map((bucket) => places.get(keyOf(bucket)) ?? ABSENT);
}
