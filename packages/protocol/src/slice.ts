import type { Utility } from '@faircell/model';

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

export type OnLoss = 'wait' | 'proceed';

/** All that a station knows of the run's settings. */
export interface StationSettings {
  onLoss: OnLoss;
  tolerance: number;
  /** The least time per round. */
  paceMs: number;
  /** The least silence after which a neighbour counts as down. */
  deadAfterMs: number;
  /** The paper's ρ, α and ε, for `textbook`. */
  textbook?: { rho: number; alpha: number; epsilon: number };
}
