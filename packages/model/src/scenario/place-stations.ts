import type { Disc, Window } from '../geometry/shapes.ts';
import { type Random, seededRandom } from '../random.ts';
import type { CacheRule, DiscForm, Tier } from './disc-schema.ts';
import type { Station } from './scenario.ts';

type Popularity = ReadonlyMap<string, number>;

/** The listed stations, then each tier's, with their caches filled. */
export function placeStations(form: DiscForm, popularity: Popularity, seed: number): (Station & Disc)[] {
  const listed = form.stations.map(({ id, cache, caches, draw, ...rest }) => ({
    id,
    cache: cache ?? fillCache({ caches, draw }, popularity, seededRandom(seed, 'cache', id)),
    ...rest,
  }));
  return [...listed, ...form.tiers.flatMap((tier) => placeTier(tier, form.window!, popularity, seed))];
}

export function expectedCount({ density }: Tier, { width, height }: Window): number {
  return (density * width * height) / 1e6;
}

/** A Poisson point process. Streams are per tier, so a higher density keeps the stations of a lower one. */
function placeTier(tier: Tier, window: Window, popularity: Popularity, seed: number): (Station & Disc)[] {
  const count = poisson(expectedCount(tier, window), seededRandom(seed, 'count', tier.name));
  const place = seededRandom(seed, 'place', tier.name);
  const fill = seededRandom(seed, 'fill', tier.name);
  const digits = Math.max(2, String(count).length);
  return Array.from({ length: count }, (_, index) => ({
    id: `${tier.name}-${String(index + 1).padStart(digits, '0')}`,
    cache: fillCache(tier, popularity, fill),
    utility: tier.utility,
    tier: tier.name,
    x: place() * window.width,
    y: place() * window.height,
    radius: tier.radius,
  }));
}

/** The arrivals of a unit-rate process up to `mean`. Unlike a product of uniforms, this cannot underflow. */
function poisson(mean: number, random: Random): number {
  let count = 0;
  for (let time = exponential(random); time < mean; time += exponential(random)) count++;
  return count;
}

function exponential(random: Random): number {
  return -Math.log(1 - random());
}

function fillCache({ cache, caches, draw }: CacheRule, popularity: Popularity, random: Random): string[] {
  if (caches) return [...caches[Math.floor(random() * caches.length)]!];
  if (!draw) return [...cache!];
  // The first to arrive in a race at these rates are a weighted draw without replacement.
  const arrival = (share: number): number =>
    draw.by === 'most-popular' ? -share : exponential(random) / (draw.by === 'uniform' ? 1 : share);
  return [...popularity]
    .map(([file, share], rank) => ({ file, rank, time: arrival(share) }))
    .sort((a, b) => a.time - b.time || 0)
    .slice(0, draw.files)
    .sort((a, b) => a.rank - b.rank)
    .map(({ file }) => file);
}
