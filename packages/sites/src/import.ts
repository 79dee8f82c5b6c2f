import { checkLimit, PAPER_SETTING } from '@faircell/model';
import Flatbush from 'flatbush';
import type { Account } from './account.ts';
import { placeCaches } from './catalog/caches.ts';
import { readPopularity } from './catalog/popularity.ts';
import { demandKeys, describeRequests, rounded } from './demand/frames.ts';
import { readDemand } from './demand/users.ts';
import { type Layout, layOut } from './layout.ts';
import type { Settings } from './options.ts';
import type { DiscDocument } from './scenario-text.ts';
import { readSites, type Site } from './sites.ts';
import type { Warn } from './table/table.ts';
import { counted } from './words.ts';

export interface Import {
  scenario: DiscDocument;
  /** One for each file that was read. */
  accounts: Account[];
}

/** As a density, the paper's demand keeps loads the same whatever the window. */
const REQUESTS_PER_M2 = PAPER_SETTING.requests / (PAPER_SETTING.window.width * PAPER_SETTING.window.height);

export async function importSites(path: string, settings: Settings, warn: Warn): Promise<Import> {
  const list = await readSites(path, settings, warn);
  const demand = settings.users === undefined ? undefined : await readDemand(settings.users, settings, list, warn);
  const popularity =
    settings.popularity === undefined ? undefined : await readPopularity(settings.popularity, settings, warn);

  const layout = layOut(list, demand?.users ?? [], warn);
  if (demand) warnOfUncovered(list.sites, layout, warn);
  const { width, height } = layout.window;
  const { requests, ...places } = demand
    ? demandKeys(demand, list.sites, layout, settings.requests)
    : { requests: settings.requests ?? rounded(REQUESTS_PER_M2 * width * height) };
  if (demand) demand.account.columns.requests = describeRequests({ requests, ...places }, settings.requests);

  const { files = PAPER_SETTING.catalog.files, zipf = PAPER_SETTING.catalog.zipf } = settings;
  const fileIds = popularity
    ? popularity.counts.map(([file]) => file)
    : Array.from({ length: files }, (_, index) => `f${index + 1}`);
  checkLimit('regionFiles', list.sites.length * (settings.cacheSize ?? 1), '--cache-size');
  const caches = placeCaches(list.sites, fileIds, settings);
  const degrees = (value: number): number | undefined =>
    list.crs.kind === 'local' ? undefined : Number(value.toFixed(7));

  const scenario: DiscDocument = {
    version: 1,
    seed: settings.seed,
    window: layout.window,
    catalog: popularity ? { popularity: Object.fromEntries(popularity.counts) } : { files, zipf },
    requests,
    stations: list.sites.map(({ id, name, tier, point, radiusM, capacity }, index) => ({
      id,
      x: layout.sites[index]!.east,
      y: layout.sites[index]!.north,
      radius: rounded(radiusM),
      ...caches[index]!,
      tier,
      capacity,
      lat: degrees(point.north),
      lon: degrees(point.east),
      name,
    })),
    ...places,
  };
  return { scenario, accounts: [list, demand, popularity].flatMap((file) => file?.account ?? []) };
}

function warnOfUncovered(sites: readonly Site[], layout: Layout, warn: Warn): void {
  const index = new Flatbush(sites.length);
  for (const [at, { east, north }] of layout.sites.entries()) {
    const { radiusM } = sites[at]!;
    index.add(east - radiusM, north - radiusM, east + radiusM, north + radiusM);
  }
  index.finish();
  const uncovered = layout.users.filter(({ east, north }) => {
    const covers = (at: number): boolean =>
      Math.hypot(layout.sites[at]!.east - east, layout.sites[at]!.north - north) <= sites[at]!.radiusM;
    return !index.search(east, north, east, north).some(covers);
  }).length;
  if (uncovered === 0) return;
  const advice = uncovered === layout.users.length ? ': check the radius, and the order of latitude and longitude' : '';
  warn(
    `no station covers ${uncovered.toLocaleString('en-US')} of the ${counted(layout.users.length, 'user position')}${advice}`,
  );
}
