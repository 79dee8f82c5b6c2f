import type { Utility } from '@faircell/model';
import type { Neighbour, Standing } from './algorithm.ts';

/**
 * What a station knows in a round, in flat arrays: a dense city has hundreds of thousands of shares, too many to be
 * objects. It holds the buckets that have some demand and a live other holder. A share is one such holder's part in
 * one bucket. When buckets or shares come or go, the station makes a new table and carries the others over.
 */
export interface Table<BucketState = unknown> {
  readonly id: string;
  readonly utility: Utility;
  /** The round being computed, from 1. */
  readonly round: number;
  /** A bound on the hops between two connected stations. */
  readonly diameter: number;
  /** Demand that no live neighbour holds. */
  readonly fixedLoad: number;
  /** This station after the last round. */
  readonly own: Standing;
  /** The live neighbours, in the order of their ids. One that has been down comes back as a new object. */
  readonly neighbours: readonly Neighbour[];

  readonly bucketCount: number;
  /** For each bucket, N at present. */
  readonly demand: Float64Array;
  /** For each bucket, the y that this station takes. The method sets it. */
  readonly amount: Float64Array;
  /** For each bucket, the method's own. It lasts as long as the bucket is in the table. */
  readonly state: (BucketState | undefined)[];
  /** The shares of bucket b are those from `firstShare[b]` up to `firstShare[b + 1]`, in the order of the holders' ids. */
  readonly firstShare: Int32Array;

  /** For each share, its holder's place in `neighbours`. */
  readonly holder: Int32Array;
  /** For each share, its holder's y as last heard, scaled to this station's N. */
  readonly theirAmount: Float64Array;
  /** For each share, 1 once its holder's method has spoken of the bucket. Until then `heard` means nothing. */
  readonly hasSpoken: Uint8Array;
  /** For each share, the `valuesPerShare` numbers that its holder last said. */
  readonly heard: Float64Array;
  /** The `valuesPerShare` numbers to say, which the method sets: for each bucket if it speaks to all, else each share. */
  readonly say: Float64Array;
  /** For each share, `keptPerShare` numbers that are the method's own. They are NaN while the share is new. */
  readonly kept: Float64Array;
}

/** How many numbers a method needs in a table. */
export interface TableShape {
  valuesPerShare: number;
  speaksToAll?: boolean;
  keptPerShare?: number;
}
