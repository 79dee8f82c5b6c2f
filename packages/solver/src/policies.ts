import {
  type Bucket,
  bucketsOf,
  type Policy,
  type PolicySummary,
  type RegionFile,
  type Route,
  routingOf,
  type Scenario,
  type Station,
  scenarioAtTime,
  seededRandom,
  watchHeap,
} from '@faircell/model';
import { closestSplits, type Obstacle, type Split } from './closest-available.ts';
import { centralOptimum } from './optimum.ts';

export const POLICIES = ['fair', 'closest-available', 'unsplittable'] as const satisfies readonly Policy[];

/** A policy's answer at time 0. The routing has an entry for each region-file, so it is made only when asked for. */
export interface Association {
  loads: number[];
  routing(): Route[];
}

/** The seed is for `unsplittable`, which gives each region-file to one of its holders at random. */
export function associate(
  scenario: Scenario,
  buckets: readonly Bucket[],
  policy: Policy,
  seed: number,
): Association | Obstacle {
  if (policy === 'fair') {
    const { loads, amounts } = centralOptimum(scenario.stations, buckets);
    return { loads, routing: () => routingOf(scenario, buckets, amounts) };
  }
  if (policy === 'unsplittable') return partByPart(scenario, buckets, () => unsplittable(buckets, seed));
  const splitAt = closestSplits(scenario, buckets);
  return 'obstacle' in splitAt ? splitAt : partByPart(scenario, buckets, () => splitAt(0));
}

function unsplittable(buckets: readonly Bucket[], seed: number): Split {
  const random = seededRandom(seed, 'unsplittable');
  return (bucket) => {
    const { holders } = buckets[bucket]!;
    const chosen = Math.floor(random() * holders.length);
    return holders.map((_, at) => Number(at === chosen));
  };
}

/** The baselines treat region-files with the same holders differently, so each is split by itself. */
function partByPart({ stations }: Scenario, buckets: readonly Bucket[], newSplit: () => Split): Association {
  const forEachAmount = (visit: (part: RegionFile, holder: number, amount: number) => void): void => {
    const split = newSplit();
    buckets.forEach(({ holders, parts }, bucket) => {
      watchHeap(parts.length);
      for (const part of parts) {
        const shares = part.demand > 0 ? split(bucket, part.region) : [];
        for (let at = 0; at < shares.length; at++) {
          if (shares[at]! > 0) visit(part, holders[at]!, part.demand * shares[at]!);
        }
      }
    });
  };
  const loads = stations.map(() => 0);
  forEachAmount((_, holder, amount) => {
    loads[holder]! += amount;
  });
  const routing = (): Route[] => {
    const routes: Route[] = [];
    forEachAmount(({ region, file }, holder, amount) =>
      routes.push({ region, file, station: stations[holder]!.id, amount }),
    );
    return routes.sort((a, b) => a.region - b.region);
  };
  return { loads, routing };
}

/** The loads at time 0 under each policy that the scenario allows. Those given as `known` are not computed again. */
export function policyLoads(
  scenario: Scenario,
  seed: number,
  known: Partial<Record<Policy, readonly number[]>> = {},
  buckets: readonly Bucket[] = bucketsOf(scenarioAtTime(scenario, 0)),
): { policy: Policy; loads: readonly number[] }[] {
  return POLICIES.flatMap((policy) => {
    const loads = known[policy];
    const answer = loads ? { loads } : associate(scenario, buckets, policy, seed);
    return 'obstacle' in answer ? [] : [{ policy, loads: answer.loads }];
  });
}

/**
 * The policies side by side, with `fairLoads` in the order of the scenario's stations. `closest-available` is left out
 * where positions are missing or do not match the regions. Stations that are `absent` are no part of the network.
 */
export function comparePolicies(
  scenario: Scenario,
  fairLoads: readonly number[],
  seed: number,
  absent: ReadonlySet<string> = new Set(),
): PolicySummary[] {
  const isMember = (_: unknown, at: number): boolean => !absent.has(scenario.stations[at]!.id);
  return policyLoads(scenario, seed, { fair: fairLoads }).map(({ policy, loads }) =>
    summarisePolicy(policy, scenario.stations.filter(isMember), loads.filter(isMember)),
  );
}

/** Idle stations count, with a share of zero. */
export function summarisePolicy(policy: Policy, stations: readonly Station[], loads: readonly number[]): PolicySummary {
  const total = loads.reduce((sum, load) => sum + load, 0);
  const shares = loads.map((load) => (total > 0 ? load / total : 0));
  const tiers = new Map<string, number>();
  stations.forEach(({ tier }, index) => {
    if (tier !== undefined) tiers.set(tier, (tiers.get(tier) ?? 0) + shares[index]!);
  });
  const sumOfSquares = shares.reduce((sum, share) => sum + share * share, 0);
  return {
    policy,
    leastShare: shares.reduce((least, share) => Math.min(least, share), shares[0] ?? 0),
    greatestShare: shares.reduce((greatest, share) => Math.max(greatest, share), 0),
    jainIndex: total > 0 ? Math.min(1, 1 / (shares.length * sumOfSquares)) : 1,
    tiers: [...tiers].map(([tier, share]) => ({ tier, share })),
  };
}
