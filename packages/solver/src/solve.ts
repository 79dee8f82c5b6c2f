import {
  bucketsOf,
  InputError,
  type Policy,
  routingOf,
  type Scenario,
  type Solution,
  totalDemand,
} from '@faircell/model';
import { associate, policyLoads, summarisePolicy } from './policies.ts';

/** The central answer, with no network. The seed is for `unsplittable`. */
export function solve(
  scenario: Scenario,
  { policy = 'fair', seed = 1 }: { policy?: Policy; seed?: number } = {},
): Solution {
  const buckets = bucketsOf(scenario);
  const answer = associate(scenario, buckets, policy, seed);
  if ('obstacle' in answer)
    throw new InputError(`${policy} needs positions that match the regions: ${answer.obstacle}`);
  const total = totalDemand(scenario);
  const cacheRelated = buckets.reduce((sum, { demand }) => sum + demand, 0);
  return {
    version: 1,
    converged: true,
    stations: scenario.stations.map(({ id }, index) => ({ id, load: answer.loads[index]! })),
    routing: routingOf(scenario, answer.buckets, answer.amounts),
    demand: { total, cacheRelated, cacheUnrelated: Math.max(0, total - cacheRelated), unserved: 0, overclaimed: 0 },
    policies: policyLoads(scenario, seed, { [policy]: answer.loads }, buckets).map((other) =>
      summarisePolicy(other.policy, scenario.stations, other.loads),
    ),
  };
}
