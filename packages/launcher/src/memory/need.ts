import { isLinkFault } from '@faircell/faults';
import { type Experiment, isPlugIn } from '@faircell/runs';
import { type NetworkSize, sizeOf } from './network-size.ts';

/** The bytes that a run keeps at its fullest, without its garbage. */
export interface Need {
  size: NetworkSize;
  /** In JavaScript's heap, which has a limit of its own. The first is for all stations together. */
  stationsHeap: number;
  coordinatorHeap: number;
  /** The stations' arrays of numbers, which lie outside the heap. */
  arrays: number;
  /** Stations in processes of their own each keep a copy of their demand in every frame. */
  schedules: number;
}

/** Bytes for each item of a network's size. */
type Costs = Partial<Record<keyof NetworkSize, number>>;

// Fitted to what is left after a collection of garbage at the end of simulations under Node 20, on networks from a
// dense city to a country. The test beside this file fails when they have drifted.
const STATIONS: Costs = { stations: 7000, links: 3700, holdings: 200, shares: 85 };
const COORDINATOR: Costs = { stations: 1500, links: 500, regions: 280, regionFiles: 230, holdings: 100, shares: 25 };
/** A plug-in sees each share as an object. */
const PLUG_IN: Costs = { shares: 250 };
/** Under faults, links keep their random numbers and the messages that are on their way. */
const FAULTS: Costs = { links: 800, shares: 75 };
const ARRAY_BYTES_PER_SHARE = { plain: 50, underFaults: 85 };
const BYTES_PER_NUMBER = 8;

export function needOf(experiment: Experiment): Need {
  const size = sizeOf(experiment);
  const hasFaults = experiment.events.some(isLinkFault);
  const total = (costs: Costs): number =>
    Object.entries(costs).reduce((sum, [item, bytes]) => sum + bytes * size[item as keyof Costs], 0);
  return {
    size,
    stationsHeap:
      total(STATIONS) + total(isPlugIn(experiment.settings.algorithm) ? PLUG_IN : {}) + total(hasFaults ? FAULTS : {}),
    coordinatorHeap: total(COORDINATOR) + BYTES_PER_NUMBER * size.buckets * size.frames,
    arrays: ARRAY_BYTES_PER_SHARE[hasFaults ? 'underFaults' : 'plain'] * size.shares,
    schedules: BYTES_PER_NUMBER * size.holdings * size.frames,
  };
}
