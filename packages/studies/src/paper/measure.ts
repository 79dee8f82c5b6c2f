import type { Policy } from '@faircell/model';
import { policyLoads } from '@faircell/solver';
import { type PaperRun, paperScenario } from './experiments.ts';

/** The least and greatest share of one station (a small one, in two tiers), and all large stations' share. */
export type Metric = 'min' | 'max' | 'large';

/** In percent of the cache-related traffic. */
export type Measures = Record<Policy, Record<Metric, number>>;

export function measureRun(run: PaperRun): Measures {
  const scenario = paperScenario(run);
  const isLarge = (station: number): boolean => scenario.stations[station]!.tier === 'large';
  const entries = policyLoads(scenario, run.seed).map(({ policy, loads }) => {
    const total = loads.reduce((sum, load) => sum + load);
    const shares = loads.map((load) => (100 * load) / total);
    const others = shares.filter((_, station) => !isLarge(station));
    const large = shares.reduce((sum, share, station) => (isLarge(station) ? sum + share : sum), 0);
    return [policy, { min: Math.min(...others), max: Math.max(...others), large }];
  });
  return Object.fromEntries(entries);
}
