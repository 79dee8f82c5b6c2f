import { catalogOf } from '../demand/catalog.ts';
import { merged } from '../demand/snapshot.ts';
import { DEFAULT_SEED } from '../geometry/demand-map.ts';
import { regionShares } from '../geometry/region-shares.ts';
import { watchHeap } from '../heap.ts';
import { cooperativeCaches } from '../placement/cooperative.ts';
import { meanDemand } from '../placement/mean-demand.ts';
import type { DiscForm } from './disc-schema.ts';
import { rememberDiscForm } from './document.ts';
import { plannedFrames } from './glide.ts';
import { type Placed, placeStations } from './place-stations.ts';
import type { Frame, Scenario } from './scenario.ts';
import { checkCounts, checkSampling, type Refuse, regionCounter } from './size.ts';

/** Places the stations, finds the regions that their discs make, and gives each its demand. */
export function expand(form: DiscForm, refuse: Refuse): Scenario {
  const { $schema, version, catalog, requests, stations: listed, tiers, frames: written, ...map } = form;
  const placed = checkedPlacement(form, refuse);
  const stations = placed.map(({ station }) => station);
  const leastRadius = stations.reduce((least, { radius }) => Math.min(least, radius), Number.POSITIVE_INFINITY);
  const planned = plannedFrames(form, leastRadius, refuse);
  const crowds = [...new Set(planned.map(({ crowd }) => crowd))];
  checkSampling(stations, map, crowds, refuse);

  const { regions, shares } = regionShares(stations, map, crowds, regionCounter(crowds.length, refuse));
  const sharesOf = new Map(crowds.map((crowd, index) => [crowd, shares[index]!]));
  const frames = planned.map(({ atMs, crowd, requests }): Frame => {
    const spreads = merged(requests.map((part) => ({ ...part, weights: sharesOf.get(crowd)! })));
    return { atMs, ...crowd, demand: { spreads, listed: new Map() } };
  });
  fillCooperatively(placed, regions, frames);

  const scenario: Scenario = {
    ...map,
    stations,
    regions: regions.map((discs) => {
      watchHeap(discs.length);
      return { coveredBy: discs.map((index) => stations[index]!.id) };
    }),
    demand: frames[0]!.demand,
    frames: frames.slice(1),
  };
  rememberDiscForm(scenario, form);
  return scenario;
}

function checkedPlacement(form: DiscForm, refuse: Refuse): Placed[] {
  const { stations: listed, seed = DEFAULT_SEED } = form;
  checkCounts(form, refuse);
  const placed = placeStations(form, catalogOf(form.catalog), seed);
  if (placed.length === 0) {
    refuse(['tiers'], `seed ${seed} places no station: raise the density (it is per km²) or widen the window`);
  }
  const tierIds = new Set(placed.slice(listed.length).map(({ station }) => station.id));
  const clash = listed.findIndex(({ id }) => tierIds.has(id));
  if (clash >= 0) {
    refuse(['stations', clash, 'id'], `duplicate id "${listed[clash]!.id}": a tier gives it to a station too`);
  }
  return placed;
}

function fillCooperatively(placed: readonly Placed[], regions: readonly (readonly number[])[], frames: Frame[]): void {
  const slots = placed.reduce((sum, { station, cooperativeFiles }) => sum + station.cache.length + cooperativeFiles, 0);
  if (placed.every(({ cooperativeFiles }) => cooperativeFiles === 0)) return;
  const { weights, files } = meanDemand(frames, slots);
  const stations = placed.map(({ station, cooperativeFiles }) => ({ given: station.cache, free: cooperativeFiles }));
  cooperativeCaches(stations, regions, weights, files).forEach((cache, index) => {
    placed[index]!.station.cache = cache;
  });
}
