import type { Utility } from '@faircell/model';
import type { Assignment } from '@faircell/wire';

/** All that a station knows of the scenario. */
export interface Slice {
  id: string;
  utility: Utility;
  /** Demand that no other station holds. */
  fixedLoad: number;
  /** Demand shared with exactly these other stations. Both ends of a link list their common buckets in one order. */
  buckets: { others: string[]; demand: number }[];
  /** A bound on the hops between two stations of this one's part of the network. */
  diameter: number;
}

export function sliceOf({ topology, demand }: Assignment): Slice {
  const buckets = topology.buckets.map(({ others }, bucket) => ({ others, demand: demand.buckets[bucket]![0]! }));
  return { ...topology, fixedLoad: demand.fixedLoad[0]!, buckets };
}
