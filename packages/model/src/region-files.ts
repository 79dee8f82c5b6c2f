import type { Scenario } from './scenario/scenario.ts';

/** One file in one region, the paper's q. */
export interface RegionFile {
  region: number;
  file: string;
  demand: number;
}

/** Region-files with the same holders. They act as one, and an answer is split back in proportion. */
export interface Bucket {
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
export function bucketsOf(scenario: Scenario, without: ReadonlySet<string> = new Set()): Bucket[] {
  const indexOf = new Map(scenario.stations.map(({ id }, index) => [id, index]));
  const caches = scenario.stations.map(({ id, cache }) => new Set(without.has(id) ? [] : cache));
  const buckets = new Map<string, Bucket>();
  scenario.regions.forEach(({ coveredBy, demand: demands }, region) => {
    const covering = coveredBy.map((id) => indexOf.get(id)!).sort((a, b) => a - b);
    for (const [file, demand] of demands) {
      const holders = covering.filter((station) => caches[station]!.has(file));
      if (demand === 0 || holders.length === 0) continue;
      const key = holders.join();
      const bucket = buckets.get(key) ?? { holders, demand: 0, parts: [] };
      buckets.set(key, bucket);
      bucket.demand += demand;
      bucket.parts.push({ region, file, demand });
    }
  });
  return [...buckets.values()];
}

/** Splits what each holder takes of each bucket (`amounts[bucket][holder]`) back into region-files. */
export function routingOf(
  scenario: Scenario,
  buckets: readonly Bucket[],
  amounts: readonly (readonly number[])[],
): Route[] {
  const routes = buckets.flatMap((bucket, bucketIndex) =>
    bucket.parts.flatMap(({ region, file, demand }) =>
      bucket.holders.flatMap((holder, position) => {
        const amount = amounts[bucketIndex]![position]! * (demand / bucket.demand);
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

/** For each station, the stations that share a bucket with it. */
export function neighbourLists(stationCount: number, buckets: readonly Bucket[]): number[][] {
  const neighbours = Array.from({ length: stationCount }, () => new Set<number>());
  for (const { holders } of buckets) {
    for (const holder of holders) for (const other of holders) if (other !== holder) neighbours[holder]!.add(other);
  }
  return neighbours.map((set) => [...set]);
}
