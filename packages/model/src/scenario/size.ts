import { type Holding, holdersOf, holdingFinder } from '../demand/holdings.ts';
import { allFramesOf } from '../demand/moments.ts';
import type { Crowd } from '../geometry/crowd.ts';
import { DEFAULT_SAMPLES, type DemandMap } from '../geometry/demand-map.ts';
import { type Disc, discFinder } from '../geometry/shapes.ts';
import type { Path } from '../input/document.ts';
import { LIMITS, type LimitName, pastLimit } from '../limits.ts';
import type { CacheRule, DiscForm } from './disc-schema.ts';
import { expectedCount } from './place-stations.ts';
import type { Scenario } from './scenario.ts';

/** Throws an error about this place in the user's file. */
export type Refuse = (path: Path, message: string) => never;

function hold(name: LimitName, amount: number, path: Path, refuse: Refuse, advice?: string): void {
  if (amount > LIMITS[name].most) refuse(path, `${pastLimit(name)}${advice ? `: ${advice}` : ''}`);
}

export function checkExplicitSize(scenario: Scenario, refuse: Refuse): void {
  const { stations, users = [], samples = 0 } = scenario;
  hold('stations', stations.length, ['stations'], refuse);
  hold('users', users.length, ['users'], refuse);
  hold('samples', samples * stations.length, ['samples'], refuse, '"samples" counts per station');
  let regionFiles = 0;
  for (const listed of new Set(allFramesOf(scenario).map(({ demand }) => demand.listed))) {
    for (const demands of listed.values()) regionFiles += demands.size;
  }
  hold('regionFiles', regionFiles, ['regions'], refuse);
}

/** Before any station is placed. */
export function checkCounts({ stations, tiers, window, users = [] }: DiscForm, refuse: Refuse): void {
  let count = stations.length;
  let cached = stations.reduce((sum, station) => sum + cacheSizeOf(station), 0);
  hold('stations', count, ['stations'], refuse);
  tiers.forEach((tier, index) => {
    count += expectedCount(tier, window!);
    cached += expectedCount(tier, window!) * cacheSizeOf(tier);
    hold('stations', count, ['tiers', index, 'density'], refuse, 'the density is per km², and the window in metres');
  });
  hold('users', users.length, ['users'], refuse);
  hold('regionFiles', cached, [], refuse, 'use smaller caches or fewer stations');
}

function cacheSizeOf({ cache, caches, draw }: CacheRule): number {
  return draw?.files ?? (caches ?? [cache!]).reduce((most, { length }) => Math.max(most, length), 0);
}

/** Before any sampling. Each sample line is held against every disc that its own disc meets. */
export function checkSampling(discs: readonly Disc[], map: DemandMap, crowds: readonly Crowd[], refuse: Refuse): void {
  const { samples = DEFAULT_SAMPLES } = map;
  hold('stations', discs.length, ['tiers'], refuse);
  hold('samples', samples * discs.length, ['samples'], refuse, '"samples" counts per station');
  const find = discFinder(discs);
  let crossings = 0;
  const count = (disc: Disc): void => {
    crossings += samples * find(disc).length;
    hold('samples', crossings, [], refuse, 'lower "samples", or let fewer discs overlap (radii are in metres)');
  };
  if (crowds.some(({ users }) => !users)) discs.forEach(count);
  // A hotspot that stays where it is is sampled once.
  const sampled = new Set<string>();
  for (const { hotspots = [] } of crowds) {
    hotspots.forEach((hotspot, at) => {
      const key = [at, hotspot.x, hotspot.y, hotspot.radius].join();
      if (!sampled.has(key)) for (const index of find(hotspot)) count(discs[index]!);
      sampled.add(key);
    });
  }
}

/** While regions are found. Each takes memory for its list of stations, and for its share of each crowd. */
export function regionCounter(crowdCount: number, refuse: Refuse): (discs: readonly number[]) => void {
  let regions = 0;
  let size = 0;
  return (discs) => {
    size += discs.length;
    hold('regionFiles', size, [], refuse, 'use discs that overlap less (radii are in metres)');
    hold('frameValues', ++regions * crowdCount, ['frames'], refuse, FEWER_FRAMES);
  };
}

const FEWER_FRAMES = 'use fewer frames, fewer stations, or discs that overlap less';

/** Before any bucket is made. It counts exactly only where a quick bound is past a limit. */
export function checkBucketSizes(scenario: Scenario, refuse: Refuse): void {
  const { stations, regions, demand, frames } = scenario;
  const cacheSizes = new Map(stations.map(({ id, cache }) => [id, cache.length]));
  let bound = 0;
  for (const { coveredBy } of regions) for (const id of coveredBy) bound += cacheSizes.get(id)!;
  // Without a catalog, the region-files that have demand are listed, and were counted as such.
  const mayHaveTooManyParts = demand.spreads.length > 0 && bound > LIMITS.regionFiles.most;
  const mayHaveTooManyValues = bound * frames.length > LIMITS.frameValues.most;
  if (!mayHaveTooManyParts && !mayHaveTooManyValues) return;

  const holdingsIn = holdingFinder(scenario);
  const buckets = new Set<string>();
  let parts = 0;
  for (let region = 0; region < regions.length; region++) {
    const holdings = holdingsIn(region);
    if (mayHaveTooManyParts) parts += holdings.size;
    hold('regionFiles', parts, [], refuse, 'use smaller caches, fewer stations, or discs that overlap less');
    if (!mayHaveTooManyValues) continue;
    for (const holding of new Set<Holding>(holdings.values())) buckets.add(holdersOf(holding).join());
    hold('frameValues', buckets.size * frames.length, ['frames'], refuse, FEWER_FRAMES);
  }
}
