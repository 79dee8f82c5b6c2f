import { DEFAULT_SEED } from '../geometry/demand-map.ts';
import { regionShares } from '../geometry/region-shares.ts';
import { popularityOf } from './catalog.ts';
import type { DiscForm } from './disc-schema.ts';
import { placeStations } from './place-stations.ts';
import type { Scenario } from './scenario.ts';
import { checkCounts, checkSampling, type Refuse, regionCounter } from './size.ts';

/** Places the stations, finds the regions that their discs make, and gives each its demand. */
export function expand(form: DiscForm, refuse: Refuse): Scenario {
  const { $schema, version, catalog, requests, stations: listed, tiers, ...map } = form;
  const seed = map.seed ?? DEFAULT_SEED;
  checkCounts(form, refuse);
  const popularity = popularityOf(catalog);
  const stations = placeStations(form, popularity, seed);
  if (stations.length === 0) {
    refuse(['tiers'], `seed ${seed} places no station: raise the density (it is per km²) or widen the window`);
  }
  const placedIds = new Set(stations.slice(listed.length).map(({ id }) => id));
  const clash = listed.findIndex(({ id }) => placedIds.has(id));
  if (clash >= 0)
    refuse(['stations', clash, 'id'], `duplicate id "${listed[clash]!.id}": a tier gives it to a station too`);

  checkSampling(stations, map, refuse);

  const regions = regionShares(stations, map, regionCounter(popularity.size, refuse)).map(({ discs, share }) => {
    const demand = new Map<string, number>();
    for (const [file, fileShare] of popularity) demand.set(file, requests * share * fileShare);
    return { coveredBy: discs.map((index) => stations[index]!.id), demand };
  });
  return { ...map, stations, regions };
}
