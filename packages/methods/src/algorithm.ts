import type { Utility } from '@faircell/model';

/**
 * A method of splitting shared demand, as a state machine for one station. It only iterates: delivery, resends,
 * failure detection and the decision to rest are the same for every method, and are done around it.
 */
export interface Algorithm<BucketState = unknown, ShareState = unknown> {
  /** How many numbers it tells each other holder of a bucket in each round. */
  valuesPerShare: number;
  /** Set by a method that works one way only. Otherwise `--on-loss` decides. */
  onLoss?: 'wait' | 'proceed';
  /** Called once for each life of a station. Each call of the result is one round: it sets `amount` and `say`. */
  start(): (station: StationView<BucketState, ShareState>) => void;
}

export interface StationView<BucketState = unknown, ShareState = unknown> {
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
  /** Demand shared with at least one live neighbour. */
  readonly buckets: readonly Bucket<BucketState, ShareState>[];
}

/** The region-files that one set of stations holds, merged into one. */
export interface Bucket<BucketState = unknown, ShareState = unknown> {
  /** N. */
  readonly demand: number;
  /** y: how much of it this station takes. It starts as an even split. */
  amount: number;
  /** One for each other live holder, in the order of their ids. */
  readonly shares: readonly Share<ShareState>[];
  /** The method's own. It lasts as long as the bucket has the same holders. */
  state: BucketState | undefined;
}

/** Another holder's part in a bucket. */
export interface Share<ShareState = unknown> {
  readonly neighbour: Neighbour;
  /** Its y, as last heard. */
  readonly amount: number;
  /** What it last said. Undefined until its method has spoken to this station. */
  readonly heard: readonly number[] | undefined;
  /** What to tell it: `valuesPerShare` numbers. */
  readonly say: number[];
  /** The method's own. It is cleared when the neighbour goes down. */
  state: ShareState | undefined;
}

export interface Neighbour extends Standing {
  readonly id: string;
  /** A message of its has arrived since the last round. */
  readonly fresh: boolean;
}

/** What every station tells its neighbours about itself. */
export interface Standing {
  /** v. */
  readonly load: number;
  /** p = log U′(v). */
  readonly marginal: number;
  /** −dv/dp. */
  readonly loadPerLevel: number;
  /** v, p and −v·U″/U′ as they would be if every bucket were split evenly. */
  readonly evenLoad: number;
  readonly evenMarginal: number;
  readonly evenElasticity: number;
}

/** N − Σ y. */
export function imbalanceOf(bucket: Bucket): number {
  let imbalance = bucket.demand - bucket.amount;
  for (const share of bucket.shares) imbalance -= share.amount;
  return imbalance;
}
