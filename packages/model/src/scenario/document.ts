import { type Catalog, filesOf, isInAny, type WrittenCatalog } from '../demand/catalog.ts';
import { catalogsOf } from '../demand/known-files.ts';
import { allFramesOf } from '../demand/moments.ts';
import { withOneCatalog } from '../demand/one-catalog.ts';
import { demandIn, type Snapshot, spreadRequestsIn, withListed } from '../demand/snapshot.ts';
import { watchHeap } from '../heap.ts';
import type { DiscForm } from './disc-schema.ts';
import type { Frame, Scenario } from './scenario.ts';

/** How many values of demand are written file by file. A scenario that would need more keeps its catalog. */
const MOST_SPELLED_OUT = { still: 10_000_000, withFrames: 500_000, stored: 10_000 };

/** Keyed by identity, so that a changed copy of a scenario is never stored as the original. */
const discForms = new WeakMap<Scenario, DiscForm>();

/** With more ids than this in its regions' lists, reading the explicit form costs more than expanding again. */
const MOST_IDS_STORED = 500_000;

/** Keeps the disc form where it is much the smaller: a frame says in a line what needs a number for every region. */
export function rememberDiscForm(scenario: Scenario, form: DiscForm): void {
  const ids = scenario.regions.reduce((sum, { coveredBy }) => sum + coveredBy.length, 0);
  if (form.frames.length > 0 || ids > MOST_IDS_STORED) discForms.set(scenario, form);
}

/** The explicit form as plain data. Demand is written file by file, unless that is too much or `compact` is set. */
export function scenarioDocument(scenario: Scenario, { compact = false } = {}): object {
  const most = MOST_SPELLED_OUT[scenario.frames.length > 0 ? 'withFrames' : 'still'];
  return explicitDocument(scenario, compact ? 0 : most);
}

/** A small document that loads as the same scenario, for a run's folder. */
export function storedScenario(scenario: Scenario): object {
  const form = discForms.get(scenario);
  if (!form) return explicitDocument(scenario, scenario.frames.length > 0 ? 0 : MOST_SPELLED_OUT.stored);
  return {
    ...settingOf(scenario),
    catalog: catalogDocument(form.catalog),
    requests: form.requests,
    stations: scenario.stations,
    users: scenario.users,
    frames: form.frames.map(({ at, catalog, ...rest }) => ({
      at: timeText(at),
      catalog: catalog && catalogDocument(catalog),
      ...rest,
    })),
  };
}

function explicitDocument(scenario: Scenario, mostSpelledOut: number): object {
  const { stations, regions, users, overrides = new Map() } = scenario;
  const frames = allFramesOf(scenario).map((frame) => ({ ...frame, demand: withListed(frame.demand, overrides) }));
  const catalogs = catalogsOf(scenario);
  const fileCount = catalogs.reduce((most, { size }) => Math.max(most, size), 0);
  const write =
    fileCount * regions.length * frames.length <= mostSpelledOut
      ? spelledOutWriter(scenario, catalogs)
      : compactWriter(scenario, catalogs);
  const [first, ...later] = frames.map(({ demand }) => write(demand));
  return {
    ...settingOf(scenario),
    catalog: first!.catalog,
    stations,
    regions: regions.map(({ coveredBy }, region) => ({
      coveredBy,
      requests: first!.requests?.[region],
      demand: first!.demand?.[region],
    })),
    users,
    frames:
      later.length > 0
        ? later.map((demand, index) => frameDocument(frames[index + 1]!, frames[index]!, demand))
        : undefined,
  };
}

function settingOf({ window, seed, samples, hotspots }: Scenario): object {
  return { version: 1, window, seed, samples, hotspots };
}

function frameDocument({ atMs, hotspots, users }: Frame, earlier: Frame, demand: WrittenDemand): object {
  return {
    at: timeText(atMs),
    ...demand,
    hotspots: hotspots === earlier.hotspots ? undefined : (hotspots ?? []),
    users: users === earlier.users ? undefined : users,
  };
}

/** One frame's demand, with one entry in each list for each region. What is left out is as in the frame before. */
interface WrittenDemand {
  catalog?: object;
  requests?: number[];
  demand?: Record<string, number>[];
}

/** It is given the frames in their order. */
type DemandWriter = (snapshot: Snapshot) => WrittenDemand;

/** Every frame lists the files of all frames' catalogs, so that none is unknown when the document is read. */
function spelledOutWriter({ regions }: Scenario, catalogs: readonly Catalog[]): DemandWriter {
  const catalogFiles = new Set(catalogs.flatMap((catalog) => [...filesOf(catalog)]));
  return (demand) => ({
    demand: regions.map((_, region) => {
      const files = [...catalogFiles, ...(demand.listed.get(region)?.keys() ?? [])];
      watchHeap(files.length);
      return Object.fromEntries(files.map((file) => [file, demandIn(demand, region, file)]));
    }),
  });
}

function compactWriter(scenario: Scenario, catalogs: readonly Catalog[]): DemandWriter {
  const { stations, regions } = scenario;
  // A cache may hold a file of another moment's catalog. It is listed once, or it would be read as misspelt.
  const strays = stations.flatMap(({ cache }) => cache.filter((file) => !isInAny(catalogs, file)));
  const withStrays = (snapshot: Snapshot): Snapshot =>
    withListed(snapshot, new Map([[0, new Map(strays.map((file) => [file, demandIn(snapshot, 0, file)]))]]));
  let earlier: Snapshot | undefined;
  return (snapshot) => {
    watchHeap(regions.length);
    const demand = withOneCatalog(earlier || strays.length === 0 ? snapshot : withStrays(snapshot), scenario);
    const { catalog, requests, weights } = demand.spreads[0]!;
    const last = earlier?.spreads[0];
    const hasMoved = requests !== last?.requests || weights !== last.weights;
    const hasListed = demand.listed.size > 0 || Boolean(earlier?.listed.size);
    earlier = demand;
    return {
      catalog: catalog !== last?.catalog ? catalogDocument(catalog.written) : undefined,
      requests: hasMoved ? regions.map((_, region) => spreadRequestsIn(demand, region)) : undefined,
      demand: hasListed ? regions.map((_, region) => Object.fromEntries(demand.listed.get(region) ?? [])) : undefined,
    };
  };
}

function catalogDocument({ popularity, ...law }: WrittenCatalog): object {
  return popularity ? { popularity: Object.fromEntries(popularity) } : law;
}

/** In seconds where that loses nothing. */
function timeText(atMs: number): string {
  return Number.isInteger(atMs) ? `${atMs / 1000}s` : `${atMs}ms`;
}
