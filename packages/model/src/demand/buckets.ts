import { watchHeap } from '../heap.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { type Catalog, shareOf } from './catalog.ts';
import { type Holding, holdersOf, holdingFinder } from './holdings.ts';
import { demandIn, type Snapshot } from './snapshot.ts';

/** One file in one region, the paper's q. */
export interface RegionFile {
  region: number;
  file: string;
}

export interface RegionFileDemand extends RegionFile {
  demand: number;
}

/** Region-files with the same holders. They act as one, and an answer is split back in proportion. */
export interface Bucket {
  /** M(q), as ascending indices into the scenario's stations. */
  holders: number[];
  /** N at time 0, summed over the parts. */
  demand: number;
  /** N at each of the scenario's frame times. */
  demands: number[];
  /** With their demand at time 0, in the order of the regions. */
  parts: RegionFileDemand[];
}

/**
 * The cache-related demand. Stations in `without` hold nothing. A region-file that never has demand is left out,
 * unless it is among `kept`.
 */
export function bucketsOf(
  scenario: Scenario,
  without?: ReadonlySet<string>,
  kept: Iterable<RegionFile> = [],
): Bucket[] {
  const holdingsIn = holdingFinder(scenario, without);
  const inOrder = fileOrder(scenario);
  const keptFiles = filesByRegion(kept);
  const byHolders = new Map<string, { holders: number[]; parts: RegionFileDemand[] }>();
  for (let region = 0; region < scenario.regions.length; region++) {
    const holdings = holdingsIn(region);
    const partsOf = new Map<Holding, RegionFileDemand[]>();
    for (const file of inOrder(region, holdings)) {
      const demand = scenario.overrides?.get(region)?.get(file) ?? demandIn(scenario.demand, region, file);
      if (demand === 0 && !keptFiles.get(region)?.has(file) && !hasLaterDemand(scenario, region, file)) continue;
      const holding = holdings.get(file)!;
      if (!partsOf.has(holding)) {
        const holders = holdersOf(holding);
        const key = holders.join();
        if (!byHolders.has(key)) byHolders.set(key, { holders, parts: [] });
        partsOf.set(holding, byHolders.get(key)!.parts);
      }
      partsOf.get(holding)!.push({ region, file, demand });
    }
  }
  return Array.from(byHolders.values(), ({ holders, parts }) => bucketFrom(scenario, holders, parts));
}

/** Adds up the parts, for time 0 and for each frame. */
export function bucketFrom(scenario: Scenario, holders: number[], parts: RegionFileDemand[]): Bucket {
  watchHeap(1 + scenario.frames.length);
  const demand = parts.reduce((sum, part) => sum + part.demand, 0);
  if (scenario.frames.length === 0) return { holders, demand, demands: [demand], parts };
  const demands = new Array<number>(scenario.frames.length + 1).fill(0);
  for (const [region, files] of filesByRegion(parts)) {
    const demandAt = demandOfFiles(scenario, region, files);
    scenario.frames.forEach((frame, index) => {
      demands[index + 1]! += demandAt(frame.demand);
    });
  }
  demands[0] = demand;
  return { holders, demand, demands, parts };
}

/** The demand for several files of a region. A week of frames that share a catalog looks each file up once. */
export function demandOfFiles(
  { overrides }: Scenario,
  region: number,
  files: Iterable<string>,
): (snapshot: Snapshot) => number {
  const moving: string[] = [];
  let overridden = 0;
  for (const file of files) {
    const demand = overrides?.get(region)?.get(file);
    if (demand === undefined) moving.push(file);
    else overridden += demand;
  }
  let lastCatalog: Catalog | undefined;
  let share = 0;
  return (snapshot) => {
    let demand = overridden;
    if (snapshot.listed.size > 0 && snapshot.listed.has(region)) {
      for (const file of moving) demand += demandIn(snapshot, region, file);
      return demand;
    }
    for (const { requests, weights, catalog } of snapshot.spreads) {
      if (catalog !== lastCatalog) share = moving.reduce((sum, file) => sum + shareOf(catalog, file), 0);
      lastCatalog = catalog;
      demand += requests * weights[region]! * share;
    }
    return demand;
  };
}

export function filesByRegion(regionFiles: Iterable<RegionFile>): Map<number, Set<string>> {
  const files = new Map<number, Set<string>>();
  for (const { region, file } of regionFiles) files.set(region, (files.get(region) ?? new Set<string>()).add(file));
  return files;
}

function hasLaterDemand({ frames, overrides }: Scenario, region: number, file: string): boolean {
  return !overrides?.get(region)?.has(file) && frames.some(({ demand }) => demandIn(demand, region, file) > 0);
}

/** Puts a region's cached files in the order of the catalog, or else of the region's own list. Others come last. */
function fileOrder(scenario: Scenario): (region: number, cached: ReadonlyMap<string, unknown>) => Iterable<string> {
  const { spreads, listed } = scenario.demand;
  const catalog = spreads[0]?.catalog;
  if (!catalog) {
    return (region, cached) =>
      new Set([...(listed.get(region)?.keys() ?? []), ...cached.keys()].filter((file) => cached.has(file)));
  }
  const places = new Map<string, number>();
  for (const { cache } of scenario.stations) {
    for (const file of cache) {
      if (places.has(file)) continue;
      const index = catalog.indexOf(file);
      places.set(file, index < 0 ? catalog.size : index);
    }
  }
  return (_, cached) => [...cached.keys()].sort((a, b) => places.get(a)! - places.get(b)!);
}

/** For each station, the stations that share a bucket with it. */
export function neighbourLists(stationCount: number, buckets: readonly Pick<Bucket, 'holders'>[]): number[][] {
  const neighbours = Array.from({ length: stationCount }, () => new Set<number>());
  for (const { holders } of buckets) {
    for (const holder of holders) for (const other of holders) if (other !== holder) neighbours[holder]!.add(other);
  }
  return neighbours.map((set) => [...set]);
}
