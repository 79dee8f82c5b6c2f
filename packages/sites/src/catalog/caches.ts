import { InputError, seededRandom } from '@faircell/model';
import type { ImportOptions } from '../options.ts';
import type { Site } from '../sites.ts';

export type CacheRule = { cache: string[] } | { draw: { files: number; by: string } };

const LARGEST_USUAL_CACHE = 20;

/** Each site's cache. `files` is the catalog, most popular first. */
export function placeCaches(sites: readonly Site[], files: readonly string[], options: ImportOptions): CacheRule[] {
  const { placement, seed, cacheSize = Math.min(LARGEST_USUAL_CACHE, Math.ceil(files.length / 2)) } = options;
  if (cacheSize > files.length) throw new InputError(`--cache-size: the catalog has only ${files.length} files`);
  if (placement !== 'paper') return sites.map(() => ({ draw: { files: cacheSize, by: placement } }));
  // The paper gives each station one of two sets. In a small catalog they overlap, so that both are full.
  const secondEnd = Math.min(files.length, 2 * cacheSize);
  const sets = [files.slice(0, cacheSize), files.slice(secondEnd - cacheSize, secondEnd)];
  const seen = new Map<string, number>();
  return sites.map(({ point }) => {
    // Drawn by position, so that a station keeps its cache when the list is sorted or filtered another way.
    const place = `${point.north.toFixed(7)} ${point.east.toFixed(7)}`;
    seen.set(place, (seen.get(place) ?? 0) + 1);
    return { cache: sets[seededRandom(seed, 'import', place, seen.get(place)!)() < 0.5 ? 0 : 1]! };
  });
}
