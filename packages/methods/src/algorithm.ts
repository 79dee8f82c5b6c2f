import type { Random, Utility } from '@faircell/model';

/**
 * A plug-in: a method of splitting shared demand, as a state machine for one station. It only iterates: delivery, resends,
 * failure detection and the decision to rest are the same for every method, and are done around it.
 */
export interface Algorithm<BucketState = unknown, ShareState = unknown> {
  /** How many numbers it tells each other holder of a bucket in each round. */
  valuesPerShare: number;
  /** Set by a method that works one way only. Otherwise `--on-loss` decides. */
  onLoss?: 'wait' | 'proceed';
  /** Set by a method that tells every holder of a bucket the same. It fills the bucket's `say`, not each share's. */
  speaksToAll?: boolean;
  /** The names that `--param` may give. A plug-in that leaves this out is given any. */
  paramNames?: readonly string[];
  /**
   * Called once for each life of a station. Each call of the result is one round: it sets `amount` and `say`.
   * It is always given one context. The type is a list so that a test may call a method that needs none without it.
   */
  start(...context: StartContext[]): (station: StationView<BucketState, ShareState>) => void;
}

/** The values of `--param`, by name. */
export type Params = Readonly<Record<string, number | string | boolean>>;

export interface StartContext {
  readonly params: Params;
  /** Uniform numbers in [0, 1). They depend only on the run's seed and the station. */
  readonly random: Random;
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
  /** N at present, which is above 0. When it changes, every holder's `amount` is scaled with it. */
  readonly demand: number;
  /** y: how much of it this station takes. It starts as an even split. */
  amount: number;
  /** One for each other live holder, in the order of their ids. */
  readonly shares: readonly Share<ShareState>[];
  /** What to tell every other holder: `valuesPerShare` numbers. It is there for a method with `speaksToAll`. */
  readonly say?: number[];
  /** The method's own. It lasts as long as the bucket has the same holders and some demand. */
  state: BucketState | undefined;
}

/** Another holder's part in a bucket. */
export interface Share<ShareState = unknown> {
  readonly neighbour: Neighbour;
  /** Its y, as last heard. */
  readonly amount: number;
  /** What it last said. Undefined until its method has spoken to this station. */
  readonly heard: readonly number[] | undefined;
  /** What to tell it: `valuesPerShare` numbers. A method with `speaksToAll` leaves this alone. */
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
