import { type Bucket, type Demand, type Route, routingOf, type Scenario, totalDemand } from '@faircell/model';

/** What the stations say that they take: `amountsOf` gives a station's y per shared bucket, or nothing if it serves none. */
export function claimsOf(
  scenario: Scenario,
  buckets: readonly Bucket[],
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
  const amounts = buckets.map((bucket) => {
    const taken = bucket.holders.map((holder) => {
      const own = stationAmounts[holder];
      if (!own) return 0;
      return bucket.holders.length === 1 ? bucket.demand : own[cursors[holder]!++]!;
    });
    const excess = taken.reduce((sum, amount) => sum + amount, 0) - bucket.demand;
    demand.cacheRelated += bucket.demand;
    // A bucket that is met within the tolerance is met: its rounding is neither unserved nor overclaimed.
    if (Math.abs(excess) > tolerance * bucket.demand)
      demand[excess > 0 ? 'overclaimed' : 'unserved'] += Math.abs(excess);
    return taken;
  });
  demand.cacheUnrelated = Math.max(0, demand.total - demand.cacheRelated);
  return { demand, routing: () => routingOf(scenario, buckets, amounts) };
}
