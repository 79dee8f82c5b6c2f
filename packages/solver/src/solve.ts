import {
  bucketsOf,
  demandSummary,
  InputError,
  type Policy,
  type Scenario,
  type Solution,
  scenarioAtTime,
} from '@faircell/model';
import { associate, policyLoads, summarisePolicy } from './policies.ts';

interface Choices {
  policy?: Policy;
  /** For `unsplittable`. */
  seed?: number;
  atMs?: number;
  /** A country's routing has millions of entries, so a caller that shows none can do without. */
  withRouting?: boolean;
}

/** The central answer at one moment, with no network. */
export function solve(
  whole: Scenario,
  { policy = 'fair', seed = 1, atMs = 0, withRouting = true }: Choices = {},
): Solution {
  const scenario = scenarioAtTime(whole, atMs);
  const buckets = bucketsOf(scenario);
  const answer = associate(scenario, buckets, policy, seed);
  if ('obstacle' in answer)
    throw new InputError(`${policy} needs positions that match the regions: ${answer.obstacle}`);
  return {
    version: 1,
    converged: true,
    stations: scenario.stations.map(({ id }, index) => ({ id, load: answer.loads[index]! })),
    routing: withRouting ? answer.routing() : [],
    demand: { ...demandSummary(scenario, buckets), unserved: 0, overclaimed: 0 },
    policies: policyLoads(scenario, seed, { [policy]: answer.loads }, buckets).map((other) =>
      summarisePolicy(other.policy, scenario.stations, other.loads),
    ),
  };
}
