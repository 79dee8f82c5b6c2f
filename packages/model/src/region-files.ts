import type { Scenario } from './scenario/scenario.ts';

/** One file in one region, the paper's q. */
export interface RegionFile {
  region: number;
  file: string;
  demand: number;
}

/** Region-files with the same holders. They act as one, and an answer is split back in proportion. */
export interface Pool {
  /** M(q), as ascending indices into the scenario's stations. */
  holders: number[];
  /** N, summed over the parts. */
  demand: number;
  parts: RegionFile[];
}

export interface Route {
  region: number;
  file: string;
  station: string;
  amount: number;
}

/** The cache-related demand. Stations in `without` hold nothing. */
export function poolsOf(scenario: Scenario, without: ReadonlySet<string> = new Set()): Pool[] {
  const indexOf = new Map(scenario.stations.map(({ id }, index) => [id, index]));
  const caches = scenario.stations.map(({ id, cache }) => new Set(without.has(id) ? [] : cache));
  const pools = new Map<string, Pool>();
  scenario.regions.forEach(({ coveredBy, demand: demands }, region) => {
    const covering = coveredBy.map((id) => indexOf.get(id)!).sort((a, b) => a - b);
    for (const [file, demand] of demands) {
      const holders = covering.filter((station) => caches[station]!.has(file));
      if (demand === 0 || holders.length === 0) continue;
      const key = holders.join();
      const pool = pools.get(key) ?? { holders, demand: 0, parts: [] };
      pools.set(key, pool);
      pool.demand += demand;
      pool.parts.push({ region, file, demand });
    }
  });
  return [...pools.values()];
}

/** Splits what each holder takes of each pool (`amounts[pool][holder]`) back into region-files. */
export function routingOf(
  scenario: Scenario,
  pools: readonly Pool[],
  amounts: readonly (readonly number[])[],
): Route[] {
  const routes = pools.flatMap((pool, poolIndex) =>
    pool.parts.flatMap(({ region, file, demand }) =>
      pool.holders.flatMap((holder, position) => {
        const amount = amounts[poolIndex]![position]! * (demand / pool.demand);
        return amount > 0 ? [{ region, file, station: scenario.stations[holder]!.id, amount }] : [];
      }),
    ),
  );
  return routes.sort((a, b) => a.region - b.region);
}

export function totalDemand(scenario: Scenario): number {
  let total = 0;
  for (const { demand } of scenario.regions) for (const requests of demand.values()) total += requests;
  return total;
}
