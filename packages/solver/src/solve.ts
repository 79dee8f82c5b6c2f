import { poolsOf, routingOf, type Scenario, type Solution, totalDemand } from '@faircell/model';
import { centralOptimum } from './optimum.ts';

/** The central answer, with no network. */
export function solve(scenario: Scenario): Solution {
  const pools = poolsOf(scenario);
  const { loads, amounts } = centralOptimum(scenario.stations, pools);
  const total = totalDemand(scenario);
  const cacheRelated = pools.reduce((sum, { demand }) => sum + demand, 0);
  return {
    version: 1,
    converged: true,
    stations: scenario.stations.map(({ id }, index) => ({ id, load: loads[index]! })),
    routing: routingOf(scenario, pools, amounts),
    demand: { total, cacheRelated, cacheUnrelated: Math.max(0, total - cacheRelated), unserved: 0, overclaimed: 0 },
  };
}
