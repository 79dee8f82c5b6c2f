import { watchHeap } from '../heap.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { type Catalog, catalogOf, shareOf } from './catalog.ts';
import { holdingFinder } from './holdings.ts';
import { demandIn, requestsIn, type Snapshot, type Spread } from './snapshot.ts';

/**
 * A moment on the way from one catalog to another, described by their mixture alone, as a file must. That is exact
 * unless the demand is also changing places. Then every cached region-file is listed, so buckets and each region's
 * total stay exact, and only the shares of the uncached files are the same everywhere.
 */
export function withOneCatalog(snapshot: Snapshot, scenario: Pick<Scenario, 'stations' | 'regions'>): Snapshot {
  const inUse = snapshot.spreads.filter(({ requests }) => requests > 0);
  if (inUse.length <= 1) return { ...snapshot, spreads: [inUse[0] ?? snapshot.spreads[0]!] };
  const catalog = mixtureOf(inUse);
  const { weights } = inUse[0]!;
  if (inUse.every((spread) => spread.weights === weights)) {
    const requests = inUse.reduce((sum, spread) => sum + spread.requests, 0);
    return { ...snapshot, spreads: [{ requests, weights, catalog }] };
  }

  const holdingsIn = holdingFinder(scenario);
  const listed = new Map<number, Map<string, number>>();
  const requestsByRegion = weights.map((_, region) => {
    const demands = new Map(snapshot.listed.get(region));
    for (const file of holdingsIn(region).keys()) demands.set(file, demandIn(snapshot, region, file));
    listed.set(region, demands);
    let [requestsLeft, shareLeft] = [requestsIn(snapshot, region), 1];
    for (const [file, demand] of demands) {
      requestsLeft -= demand;
      shareLeft -= shareOf(catalog, file);
    }
    return requestsLeft > 0 && shareLeft > 0 ? requestsLeft / shareLeft : 0;
  });
  return { listed, spreads: [{ requests: 1, weights: requestsByRegion, catalog }] };
}

function mixtureOf(spreads: readonly Spread[]): Catalog {
  const popularity = new Map<string, number>();
  for (const { requests, weights, catalog } of spreads) {
    const total = requests * weights.reduce((sum, weight) => sum + weight, 0);
    for (let index = 0; index < catalog.size; index++) {
      const file = catalog.fileAt(index);
      popularity.set(file, (popularity.get(file) ?? 0) + total * catalog.shareAt(index));
      watchHeap();
    }
  }
  return catalogOf({ popularity });
}
