import { watchHeap } from '../heap.ts';

/** A catalog as a scenario writes it. */
export interface WrittenCatalog {
  files?: number;
  zipf?: number;
  popularity?: Map<string, number>;
}

/** The files that can be requested. A file's index is its place in the order in which the catalog lists them. */
export interface Catalog {
  readonly written: WrittenCatalog;
  readonly size: number;
  /** −1 for a file that is not in the catalog. */
  indexOf(file: string): number;
  fileAt(index: number): string;
  /** The file's share of the requests. */
  shareAt(index: number): number;
}

/** Checking a scenario and expanding it both ask for its catalog, which may list a million files. */
const made = new WeakMap<WrittenCatalog, Catalog>();

export function catalogOf(written: WrittenCatalog): Catalog {
  if (!made.has(written))
    made.set(written, written.popularity ? listedCatalog(written.popularity) : zipfCatalog(written));
  return made.get(written)!;
}

export function shareOf(catalog: Catalog, file: string): number {
  const index = catalog.indexOf(file);
  return index < 0 ? 0 : catalog.shareAt(index);
}

export function isInAny(catalogs: readonly Catalog[], file: string): boolean {
  return catalogs.some((catalog) => catalog.indexOf(file) >= 0);
}

export function* filesOf(catalog: Catalog): Generator<string> {
  for (let index = 0; index < catalog.size; index++) yield catalog.fileAt(index);
}

function listedCatalog(popularity: Map<string, number>): Catalog {
  const files = [...popularity.keys()];
  const weights = Float64Array.from(popularity.values());
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const indices = new Map<string, number>();
  for (let index = 0; index < files.length; index++) {
    indices.set(files[index]!, index);
    watchHeap();
  }
  return {
    written: { popularity },
    size: files.length,
    indexOf: (file) => indices.get(file) ?? -1,
    fileAt: (index) => files[index]!,
    shareAt: (index) => weights[index]! / total,
  };
}

/** It stores nothing for each file, so its size costs nothing. */
function zipfCatalog({ files = 0, zipf = 1 }: WrittenCatalog): Catalog {
  const total = sumOfPowers(files, zipf);
  return {
    written: { files, zipf },
    size: files,
    indexOf(file) {
      const rank = /^f[1-9]\d*$/.test(file) ? Number(file.slice(1)) : 0;
      return rank <= files ? rank - 1 : -1;
    },
    fileAt: (index) => `f${index + 1}`,
    shareAt: (index) => (index + 1) ** -zipf / total,
  };
}

/** Past this many terms, the formula for the rest of the sum is as exact as adding them. */
const TERMS_ADDED = 10_000;

/** The sum of k^−exponent for k from 1 to `count`. The Euler-Maclaurin formula gives its tail. */
function sumOfPowers(count: number, exponent: number): number {
  const added = Math.min(count, TERMS_ADDED);
  let sum = 0;
  for (let rank = 1; rank <= added; rank++) sum += rank ** -exponent;
  if (count === added) return sum;
  const logRatio = Math.log(count / added);
  const rise = 1 - exponent;
  const integral = rise === 0 ? logRatio : (added ** rise * Math.expm1(rise * logRatio)) / rise;
  const correction = (rank: number): number => rank ** -exponent * (1 / 2 - exponent / (12 * rank));
  return sum + integral + correction(count) - correction(added);
}
