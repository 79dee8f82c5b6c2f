import { type Catalog, shareOf } from '../demand/catalog.ts';
import type { Frame } from '../scenario/scenario.ts';
import type { RankedFile } from './cooperative.ts';
import { mostPopular } from './ranking.ts';

/**
 * Where requests come from and what they ask for, each as the mean from time 0 to the last frame. Of each catalog only
 * the `mostFiles` most popular files are looked at.
 */
export function meanDemand(
  frames: readonly Frame[],
  mostFiles: number,
): { weights: Float64Array; files: RankedFile[] } {
  const parts = frames.flatMap(({ atMs, demand }, index) => {
    const spanMs = (frames[index + 1]?.atMs ?? atMs) - (frames[index - 1]?.atMs ?? atMs);
    return demand.spreads.map((spread) => ({ ...spread, requests: spread.requests * spanMs }));
  });
  const total = parts.reduce((sum, { requests }) => sum + requests, 0);
  const weights = new Float64Array(parts[0]!.weights.length);
  const catalogWeights = new Map<Catalog, number>();
  for (const part of parts) {
    // Without frames, or without requests, there is no time to weigh by.
    const share = total > 0 ? part.requests / total : 1 / parts.length;
    for (let region = 0; region < weights.length; region++) weights[region]! += share * part.weights[region]!;
    catalogWeights.set(part.catalog, (catalogWeights.get(part.catalog) ?? 0) + share);
  }

  const catalogs = [...catalogWeights];
  const names = new Set<string>();
  for (const [catalog] of catalogs)
    for (const index of mostPopular(catalog, mostFiles)) names.add(catalog.fileAt(index));
  const files = Array.from(names, (file) => ({
    file,
    share: catalogs.reduce((sum, [catalog, weight]) => sum + weight * shareOf(catalog, file), 0),
  }));
  return { weights, files: files.sort((a, b) => b.share - a.share) };
}
