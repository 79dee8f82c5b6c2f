import type { NetworkSize } from './network-size.ts';

/** Bytes for each item of a network's size. */
type Costs = Partial<Record<Exclude<keyof NetworkSize, 'frames'>, number>>;

const STATION_COSTS: Costs = { stations: 12_000, links: 1500, holdings: 400, shares: 200 };
const COORDINATOR_COSTS: Costs = { stations: 3000, links: 300, regionFiles: 300, buckets: 500, holdings: 150 };
const BYTES_PER_NUMBER = 8;

const costOf = (costs: Costs, size: NetworkSize): number =>
  Object.entries(costs).reduce((sum, [item, bytes]) => sum + bytes * size[item as keyof Costs], 0);

/** What all stations keep in JavaScript's heap together. */
export function stationsHeapBytes(size: NetworkSize): number {
  return costOf(STATION_COSTS, size) + BYTES_PER_NUMBER * size.holdings * size.frames;
}

export function coordinatorHeapBytes(size: NetworkSize): number {
  return costOf(COORDINATOR_COSTS, size) + BYTES_PER_NUMBER * size.buckets * size.frames;
}
