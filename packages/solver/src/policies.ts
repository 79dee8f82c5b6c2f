import {
  type Bucket,
  bucketsOf,
  type Policy,
  type PolicySummary,
  type Scenario,
  type Station,
  seededRandom,
} from '@faircell/model';
import { closestAvailable } from './closest-available.ts';
import { type Assignment, centralOptimum } from './optimum.ts';

export const POLICIES = ['fair', 'closest-available', 'unsplittable'] as const satisfies readonly Policy[];

/** A policy's answer, with the buckets that its amounts refer to; or why the scenario does not allow the policy. */
export type Association = (Assignment & { buckets: readonly Bucket[] }) | { obstacle: string };

/** The seed is for `unsplittable`, which gives each region-file to one of its holders at random. */
export function associate(scenario: Scenario, buckets: readonly Bucket[], policy: Policy, seed: number): Association {
  if (policy === 'fair') return { buckets, ...centralOptimum(scenario.stations, buckets) };
  // The baselines treat region-files with the same holders differently, so these cannot stay merged.
  const single: Bucket[] = [];
  for (const { holders, parts } of buckets) {
    for (const part of parts) single.push({ holders, demand: part.demand, parts: [part] });
  }
  const amounts = policy === 'unsplittable' ? unsplittable(single, seed) : closestAvailable(scenario, single);
  if ('obstacle' in amounts) return amounts;
  const loads = scenario.stations.map(() => 0);
  single.forEach(({ holders }, bucket) => {
    for (let at = 0; at < holders.length; at++) loads[holders[at]!]! += amounts[bucket]![at]!;
  });
  return { buckets: single, loads, amounts };
}

function unsplittable(buckets: readonly Bucket[], seed: number): number[][] {
  const random = seededRandom(seed, 'unsplittable');
  return buckets.map(({ holders, demand }) => {
    const chosen = Math.floor(random() * holders.length);
    return holders.map((_, at) => (at === chosen ? demand : 0));
  });
}

/** The loads under each policy that the scenario allows. Those given as `known` are not computed again. */
export function policyLoads(
  scenario: Scenario,
  seed: number,
  known: Partial<Record<Policy, readonly number[]>> = {},
  buckets: readonly Bucket[] = bucketsOf(scenario),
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
