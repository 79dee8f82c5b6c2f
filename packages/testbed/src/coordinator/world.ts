import { scenarioAt, type TimedEvent } from '@faircell/faults';
import { type Pool, poolsOf, type Scenario } from '@faircell/model';
import type { Slice } from '@faircell/protocol';
import { digest } from '../digest.ts';
import { neighbourLists, slicesOf } from './slices.ts';

/** The scenario as it stands at one moment, and what follows from it. Arrays are in the order of its stations. */
export interface World {
  scenario: Scenario;
  indexOf: Map<string, number>;
  absent: Set<string>;
  pools: Pool[];
  neighbours: number[][];
  slices: Slice[];
  sliceRevisions: string[];
}

export function worldAt(base: Scenario, events: readonly TimedEvent[], nowMs: number): World {
  const { scenario, absent } = scenarioAt(base, events, nowMs);
  const pools = poolsOf(scenario);
  const neighbours = neighbourLists(scenario.stations.length, pools);
  const slices = slicesOf(scenario, pools, neighbours);
  const indexOf = new Map(scenario.stations.map(({ id }, index) => [id, index]));
  return { scenario, indexOf, absent, pools, neighbours, slices, sliceRevisions: slices.map(digest) };
}
