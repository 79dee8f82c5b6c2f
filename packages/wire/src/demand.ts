/** A station's demand over time. It moves linearly from one of the times to the next, and stays after the last. */
export interface DemandSchedule {
  /** By the run's clock, ascending, from 0. Demand that stands still has this one time. */
  timesMs: number[];
  /** At each time, the demand that no other station holds. */
  fixedLoad: number[];
  /** For each bucket of the topology, its demand at each time. */
  buckets: number[][];
}
