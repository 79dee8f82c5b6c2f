import type { Catalog } from '../demand/catalog.ts';
import type { Disc, Window } from '../geometry/shapes.ts';
import { watchHeap } from '../heap.ts';
import { fileDrawer } from '../placement/draw.ts';
import { exponential, type Random, seededRandom } from '../random.ts';
import type { CacheRule, DiscForm, Tier } from './disc-schema.ts';
import type { Station } from './scenario.ts';

export interface Placed {
  station: Station & Disc;
  /** The size of a cache that is still empty, because it is filled together with its neighbours'. */
  cooperativeFiles: number;
}

type CacheFiller = (rule: CacheRule, random: Random) => string[];

/** The listed stations, then each tier's. */
export function placeStations(form: DiscForm, catalog: Catalog, seed: number): Placed[] {
  const counts = form.tiers.map((tier) =>
    poisson(expectedCount(tier, form.window!), seededRandom(seed, 'count', tier.name)),
  );
  const stationCount = counts.reduce((sum, count) => sum + count, form.stations.length);
  const drawFiles = fileDrawer(catalog, stationCount);
  const fill: CacheFiller = ({ cache, caches, draw }, random) => {
    watchHeap(1 + (draw?.files ?? (caches?.[0] ?? cache!).length));
    if (caches) return [...caches[Math.floor(random() * caches.length)]!];
    if (!draw) return [...cache!];
    return draw.by === 'cooperative' ? [] : drawFiles(draw.files, draw.by, random);
  };
  const listed = form.stations.map(({ id, cache, caches, draw, ...rest }) => ({
    station: { id, cache: cache ?? fill({ caches, draw }, seededRandom(seed, 'cache', id)), ...rest },
    cooperativeFiles: cooperativeFilesOf({ draw }),
  }));
  return [...listed, ...form.tiers.flatMap((tier, at) => placeTier(tier, counts[at]!, form.window!, fill, seed))];
}

function cooperativeFilesOf({ draw }: CacheRule): number {
  return draw?.by === 'cooperative' ? draw.files : 0;
}

export function expectedCount({ density }: Tier, { width, height }: Window): number {
  return (density * width * height) / 1e6;
}

/** A Poisson point process. Streams are per tier, so a higher density keeps the stations of a lower one. */
function placeTier(tier: Tier, count: number, window: Window, fill: CacheFiller, seed: number): Placed[] {
  const forPlaces = seededRandom(seed, 'place', tier.name);
  const forCaches = seededRandom(seed, 'fill', tier.name);
  const digits = Math.max(2, String(count).length);
  return Array.from({ length: count }, (_, index) => ({
    station: {
      id: `${tier.name}-${String(index + 1).padStart(digits, '0')}`,
      cache: fill(tier, forCaches),
      utility: tier.utility,
      tier: tier.name,
      ...(tier.capacity !== undefined && { capacity: tier.capacity }),
      x: forPlaces() * window.width,
      y: forPlaces() * window.height,
      radius: tier.radius,
    },
    cooperativeFiles: cooperativeFilesOf(tier),
  }));
}

/** The arrivals of a unit-rate process up to `mean`. Unlike a product of uniforms, this cannot underflow. */
function poisson(mean: number, random: Random): number {
  let count = 0;
  for (let time = exponential(random); time < mean; time += exponential(random)) count++;
  return count;
}
