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

export function demandLine({ total, cacheRelated, cacheUnrelated }: Demand): string {
  const amount = (requests: number): number => Number(requests.toPrecision(6));
  return `Demand: ${amount(total)} in all, ${amount(cacheRelated)} cache-related, ${amount(cacheUnrelated)} cache-unrelated (uncovered or uncached).`;
}
