import type { Catalog } from '../demand/catalog.ts';

/** The indices of the most popular files, in falling order. Equally popular ones keep the catalog's order. */
export function mostPopular(catalog: Catalog, count: number): number[] {
  const length = Math.min(count, catalog.size);
  if (!catalog.written.popularity) return Array.from({ length }, (_, index) => index);
  const shares = new Float64Array(catalog.size).map((_, index) => catalog.shareAt(index));
  // Sorting plain numbers is many times faster than sorting a million indices by them.
  const least = shares.toSorted()[catalog.size - length] ?? Number.POSITIVE_INFINITY;
  const contenders: number[] = [];
  shares.forEach((share, index) => {
    if (share >= least) contenders.push(index);
  });
  return contenders.sort((a, b) => shares[b]! - shares[a]!).slice(0, length);
}
