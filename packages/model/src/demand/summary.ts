import type { Scenario } from '../scenario/scenario.ts';
import { type Bucket, bucketsOf } from './buckets.ts';
import { totalIn } from './moments.ts';
import { requestsIn, type Snapshot, withListed } from './snapshot.ts';

export interface DemandSummary {
  total: number;
  /** What some covering station caches. */
  cacheRelated: number;
  /** The rest: `uncovered` and `uncached` together. */
  cacheUnrelated: number;
  /** What no station covers. */
  uncovered: number;
  /** What stations cover, and none of them caches. */
  uncached: number;
  /** `cacheRelated` as a share of `total`, or 0 without demand. */
  hitRatio: number;
}

/** The same numbers, added in another order, can differ by this share of their sum. */
const ROUNDING = 1e-13;

/** The demand at time 0. Stations that are `absent` are no part of the network, and cover nothing. */
export function demandSummary(
  scenario: Scenario,
  buckets?: readonly Pick<Bucket, 'demand'>[],
  absent: ReadonlySet<string> = new Set(),
): DemandSummary {
  const snapshot = presentDemand(scenario);
  const total = totalIn(snapshot, scenario.regions.length);
  let cacheRelated = 0;
  for (const { demand } of buckets ?? bucketsOf(scenario, absent)) cacheRelated += demand;
  let uncovered = 0;
  scenario.regions.forEach(({ coveredBy }, region) => {
    if (coveredBy.every((id) => absent.has(id))) uncovered += requestsIn(snapshot, region);
  });
  const rest = total - cacheRelated - uncovered;
  const uncached = rest > ROUNDING * total ? rest : 0;
  const cacheUnrelated = uncovered + uncached;
  const hitRatio = cacheUnrelated > 0 ? Math.min(1, cacheRelated / total) : Number(total > 0);
  return { total, cacheRelated, cacheUnrelated, uncovered, uncached, hitRatio };
}

/** At time 0. */
export function totalDemand(scenario: Scenario): number {
  return totalIn(presentDemand(scenario), scenario.regions.length);
}

function presentDemand({ demand, overrides }: Scenario): Snapshot {
  return overrides ? withListed(demand, overrides) : demand;
}
