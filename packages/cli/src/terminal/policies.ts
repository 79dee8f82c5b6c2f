import type { Demand, PolicySummary } from '@faircell/model';
import { table } from './text.ts';

const percent = (share: number): string => `${share === 0 ? 0 : (share * 100).toPrecision(3)}%`;

/** Shares of the cache-related traffic, one policy a row. */
export function policyTable(policies: readonly PolicySummary[]): string {
  const tiers = policies[0]?.tiers.map(({ tier }) => `tier ${tier}`) ?? [];
  return table([
    ['policy', 'least share', 'greatest share', "Jain's index", ...tiers],
    ...policies.map(({ policy, leastShare, greatestShare, jainIndex, tiers }) => [
      policy,
      percent(leastShare),
      percent(greatestShare),
      jainIndex.toFixed(4),
      ...tiers.map(({ share }) => percent(share)),
    ]),
  ]);
}

export function demandLine({ total, cacheRelated, cacheUnrelated, uncovered, uncached, hitRatio }: Demand): string {
  const amount = (requests: number): number => Number(requests.toPrecision(6));
  const split = `Demand: ${amount(total)} in all, ${amount(cacheRelated)} cache-related, ${amount(cacheUnrelated)} cache-unrelated`;
  // Results that release 0.1.0 stored have no hit ratio.
  if (hitRatio === undefined) return `${split} (uncovered or uncached).`;
  return `${split} (${amount(uncovered ?? 0)} uncovered, ${amount(uncached ?? 0)} uncached).\nHit ratio: ${percent(hitRatio)}.`;
}
