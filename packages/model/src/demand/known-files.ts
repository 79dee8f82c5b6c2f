import type { Scenario } from '../scenario/scenario.ts';
import { type Catalog, filesOf, isInAny } from './catalog.ts';
import { allFramesOf } from './moments.ts';

interface Files {
  /** Cached by a station, or listed in a region's demand. */
  named: Set<string>;
  catalogs: Catalog[];
}

/** Thousands of events may ask about one scenario. */
const remembered = new WeakMap<Scenario, Files>();

/** Whether a cache, a catalog or a region's demand has this file, at any time. */
export function knowsFile(scenario: Scenario, file: string): boolean {
  const { named, catalogs } = filesIn(scenario);
  return named.has(file) || isInAny(catalogs, file);
}

/** Every file that `knowsFile` accepts. Some may come twice, and there may be millions. */
export function* knownFiles(scenario: Scenario): Generator<string> {
  const { named, catalogs } = filesIn(scenario);
  yield* named;
  let longestZipf = 0;
  for (const catalog of catalogs) {
    const isZipf = !catalog.written.popularity;
    if (!isZipf || catalog.size > longestZipf) yield* filesOf(catalog);
    if (isZipf) longestZipf = Math.max(longestZipf, catalog.size);
  }
}

/** Those of all frames, each once. */
export function catalogsOf(scenario: Scenario): Catalog[] {
  return [...new Set(allFramesOf(scenario).flatMap(({ demand }) => demand.spreads.map(({ catalog }) => catalog)))];
}

function filesIn(scenario: Scenario): Files {
  const known = remembered.get(scenario);
  if (known) return known;
  const named = new Set(scenario.stations.flatMap(({ cache }) => cache));
  for (const { demand } of allFramesOf(scenario)) {
    for (const demands of demand.listed.values()) for (const file of demands.keys()) named.add(file);
  }
  const files = { named, catalogs: catalogsOf(scenario) };
  remembered.set(scenario, files);
  return files;
}
