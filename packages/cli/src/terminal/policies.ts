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

export function demandSplit({ total, cacheRelated, cacheUnrelated, uncovered, uncached }: Demand): string {
  const amount = (requests: number): number => Number(requests.toPrecision(6));
  // Results that release 0.1.0 stored do not tell the two apart.
  const rest =
    uncovered === undefined
      ? 'uncovered or uncached'
      : `${amount(uncovered)} uncovered, ${amount(uncached ?? 0)} uncached`;
  return `Demand: ${amount(total)} in all, ${amount(cacheRelated)} cache-related, ${amount(cacheUnrelated)} cache-unrelated (${rest}).`;
}

/** For a solution. A run gives the hit ratio in its verdict. */
export function demandLine(demand: Demand): string {
  return `${demandSplit(demand)}\nHit ratio: ${percent(demand.hitRatio ?? 0)}.`;
}
