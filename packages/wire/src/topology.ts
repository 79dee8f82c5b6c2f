import type { Utility } from '@faircell/model';

/** With whom a station shares which buckets. It changes rarely, and says nothing of how much demand there is. */
export interface Topology {
  id: string;
  utility: Utility;
  /**
   * For each bucket that it shares, the other holders. No two buckets have the same. Two stations list the buckets that
   * they have in common in the same order.
   */
  buckets: { others: string[] }[];
  /** A bound on the hops between two stations of this one's part of the network. */
  diameter: number;
}
