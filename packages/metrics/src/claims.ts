import { type Demand, type Pool, type Route, routingOf, type Scenario, totalDemand } from '@faircell/model';

/** What the stations say that they take: `amountsOf` gives a station's y per shared pool, or nothing if it serves none. */
export function claimsOf(
  scenario: Scenario,
  pools: readonly Pool[],
  amountsOf: (station: number) => readonly number[] | undefined,
  tolerance: number,
): { demand: Demand; routing(): Route[] } {
  const stationAmounts = scenario.stations.map((_, station) => amountsOf(station));
  const cursors = scenario.stations.map(() => 0);
  const demand: Demand = {
    total: totalDemand(scenario),
    cacheRelated: 0,
    cacheUnrelated: 0,
    unserved: 0,
    overclaimed: 0,
  };
  const amounts = pools.map((pool) => {
    const taken = pool.holders.map((holder) => {
      const own = stationAmounts[holder];
      if (!own) return 0;
      return pool.holders.length === 1 ? pool.demand : own[cursors[holder]!++]!;
    });
    const excess = taken.reduce((sum, amount) => sum + amount, 0) - pool.demand;
    demand.cacheRelated += pool.demand;
    // A pool that is met within the tolerance is met: its rounding is neither unserved nor overclaimed.
    if (Math.abs(excess) > tolerance * pool.demand) demand[excess > 0 ? 'overclaimed' : 'unserved'] += Math.abs(excess);
    return taken;
  });
  demand.cacheUnrelated = Math.max(0, demand.total - demand.cacheRelated);
  return { demand, routing: () => routingOf(scenario, pools, amounts) };
}
