import { scenarioAt, type TimedEvent } from '@faircell/faults';
import { type Bucket, bucketsOf, hash32, neighbourLists, type Scenario } from '@faircell/model';
import type { Slice } from './slices.ts';
import { slicesOf } from './slices.ts';

/** The scenario as it stands at one moment, and what follows from it. Arrays are in the order of its stations. */
export interface World {
  scenario: Scenario;
  indexOf: Map<string, number>;
  absent: Set<string>;
  buckets: Bucket[];
  neighbours: number[][];
  slices: Slice[];
  topologyRevisions: number[];
}

export function worldAt(base: Scenario, events: readonly TimedEvent[], nowMs: number): World {
  const { scenario, absent } = scenarioAt(base, events, nowMs);
  const buckets = bucketsOf(scenario);
  const neighbours = neighbourLists(scenario.stations.length, buckets);
  const slices = slicesOf(scenario, buckets, neighbours);
  const indexOf = new Map(scenario.stations.map(({ id }, index) => [id, index]));
  return {
    scenario,
    indexOf,
    absent,
    buckets,
    neighbours,
    slices,
    topologyRevisions: slices.map(({ utility, buckets, diameter }) =>
      hash32(JSON.stringify([utility, diameter, buckets.map(({ others }) => others)])),
    ),
  };
}
