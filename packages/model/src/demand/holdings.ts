import { watchHeap } from '../heap.ts';
import type { Scenario } from '../scenario/scenario.ts';

/** The stations that hold a file in one region. Files with the same holders there share one object. */
export interface Holding {
  /** The last of the holders, and the holding of those before it. */
  station: number;
  earlier: Holding | undefined;
  /** This holding with one more station, as last asked for. */
  extended: Holding | undefined;
}

/** Ascending indices into the scenario's stations. */
export function holdersOf(holding: Holding): number[] {
  const holders: number[] = [];
  for (let link = holding; link.earlier; link = link.earlier) holders.push(link.station);
  return holders.reverse();
}

/** Finds who holds what in each region. It looks at cached files only, so the catalog's size does not matter. */
export function holdingFinder(
  { stations, regions }: Pick<Scenario, 'stations' | 'regions'>,
  without: ReadonlySet<string> = new Set(),
): (region: number) => Map<string, Holding> {
  const indexOf = new Map(stations.map(({ id }, index) => [id, index]));
  const caches = stations.map(({ id, cache }) => (without.has(id) ? [] : [...new Set(cache)]));
  return (region) => {
    const nobody: Holding = { station: -1, earlier: undefined, extended: undefined };
    const holdings = new Map<string, Holding>();
    for (const station of regions[region]!.coveredBy.map((id) => indexOf.get(id)!).sort((a, b) => a - b)) {
      for (const file of caches[station]!) {
        const earlier = holdings.get(file) ?? nobody;
        if (earlier.extended?.station !== station) earlier.extended = { station, earlier, extended: undefined };
        holdings.set(file, earlier.extended);
      }
    }
    watchHeap(holdings.size);
    return holdings;
  };
}
