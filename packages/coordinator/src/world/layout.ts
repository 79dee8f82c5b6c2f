import { type Bucket, hash32, neighbourLists, type Station } from '@faircell/model';
import type { Topology } from '@faircell/wire';
import { diameterBounds } from './diameters.ts';

/** Who shares which bucket with whom. Each list has an entry for each station. */
export interface Layout {
  readonly neighbours: readonly (readonly number[])[];
  /** The bucket that a station holds alone, if there is one. */
  readonly ownBucket: readonly (number | undefined)[];
  /** The buckets that it shares, ascending. Its topology and its amounts follow this order. */
  readonly sharedBuckets: readonly (readonly number[])[];
  readonly topologies: readonly Topology[];
  readonly topologyRevisions: readonly number[];
}

export function layoutOf(stations: readonly Station[], buckets: readonly Bucket[]): Layout {
  const neighbours = neighbourLists(stations.length, buckets);
  const diameters = diameterBounds(neighbours);
  const ownBucket = stations.map((): number | undefined => undefined);
  const sharedBuckets = stations.map((): number[] => []);
  for (const [bucket, { holders }] of buckets.entries()) {
    if (holders.length === 1) ownBucket[holders[0]!] = bucket;
    else for (const holder of holders) sharedBuckets[holder]!.push(bucket);
  }

  const otherHolders = (bucket: number, station: number): string[] =>
    buckets[bucket]!.holders.filter((holder) => holder !== station).map((holder) => stations[holder]!.id);
  const topologies = stations.map(({ id, utility }, station) => ({
    id,
    utility,
    buckets: sharedBuckets[station]!.map((bucket) => ({ others: otherHolders(bucket, station) })),
    diameter: diameters[station]!,
  }));
  const topologyRevisions = topologies.map((topology) => hash32(JSON.stringify(topology)));
  return { neighbours, ownBucket, sharedBuckets, topologies, topologyRevisions };
}
