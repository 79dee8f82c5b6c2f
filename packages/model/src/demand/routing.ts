import { watchHeap } from '../heap.ts';
import type { Scenario } from '../scenario/scenario.ts';
import type { Bucket } from './buckets.ts';
import { demandReader } from './moments.ts';

export interface Route {
  region: number;
  file: string;
  station: string;
  amount: number;
}

/**
 * Splits what each holder takes of each bucket (`amounts[bucket][holder]`) back into region-files, in proportion to
 * their demand at that moment.
 */
export function routingOf(
  scenario: Scenario,
  buckets: readonly Pick<Bucket, 'holders' | 'parts'>[],
  amounts: readonly ArrayLike<number>[],
  atMs = 0,
): Route[] {
  const read = atMs > 0 && scenario.frames.length > 0 ? demandReader(scenario, atMs) : undefined;
  const routes: Route[] = [];
  buckets.forEach(({ holders, parts }, bucket) => {
    watchHeap(parts.length);
    const demands = parts.map(({ region, file, demand }) => (read ? read(region, file) : demand));
    const total = demands.reduce((sum, demand) => sum + demand, 0);
    parts.forEach(({ region, file }, part) => {
      holders.forEach((holder, position) => {
        const amount = amounts[bucket]![position]! * (demands[part]! / total);
        if (amount > 0) routes.push({ region, file, station: scenario.stations[holder]!.id, amount });
      });
    });
  });
  return routes.sort((a, b) => a.region - b.region);
}
