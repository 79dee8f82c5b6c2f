import { checkLimit, PAPER_SETTING } from '@faircell/model';
import Flatbush from 'flatbush';
import type { Account } from './account.ts';
import { placeCaches } from './caches.ts';
import { type Layout, layOut } from './layout.ts';
import type { ImportOptions } from './options.ts';
import { readPopularity } from './popularity.ts';
import type { DiscDocument } from './scenario-text.ts';
import { readSites, type Site } from './sites.ts';
import type { Warn } from './table/table.ts';
import { readUsers } from './users.ts';
import { counted } from './words.ts';

export interface Import {
  scenario: DiscDocument;
  /** One for each file that was read. */
  accounts: Account[];
}

/** As a density, the paper's demand keeps loads the same whatever the window. */
const REQUESTS_PER_M2 = PAPER_SETTING.requests / (PAPER_SETTING.window.width * PAPER_SETTING.window.height);
const REQUESTS_PER_USER = 10;

export async function importSites(path: string, options: ImportOptions, warn: Warn): Promise<Import> {
  const list = await readSites(path, options, warn);
  const demand = options.users === undefined ? undefined : await readUsers(options.users, options, list.crs, warn);
  const popularity =
    options.popularity === undefined ? undefined : await readPopularity(options.popularity, options, warn);

  const layout = layOut(list, demand?.users.map(({ point }) => point) ?? [], warn);
  if (demand) warnOfUncovered(list.sites, layout, warn);
  const { files = PAPER_SETTING.catalog.files, zipf = PAPER_SETTING.catalog.zipf } = options;
  const fileIds = popularity
    ? [...popularity.counts.keys()]
    : Array.from({ length: files }, (_, index) => `f${index + 1}`);
  checkLimit('regionFiles', list.sites.length * (options.cacheSize ?? 1), '--cache-size');
  const caches = placeCaches(list.sites, fileIds, options);
  const degrees = (value: number): number | undefined =>
    list.crs.kind === 'local' ? undefined : Number(value.toFixed(7));
  const { width, height } = layout.window;
  const usualRequests = demand
    ? REQUESTS_PER_USER * demand.users.reduce((sum, { weight }) => sum + weight, 0)
    : REQUESTS_PER_M2 * width * height;

  const scenario: DiscDocument = {
    version: 1,
    seed: options.seed,
    window: layout.window,
    catalog: popularity ? { popularity: Object.fromEntries(popularity.counts) } : { files, zipf },
    requests: options.requests ?? Number(usualRequests.toPrecision(12)),
    stations: list.sites.map(({ id, name, point, radiusM }, index) => ({
      id,
      x: layout.sites[index]!.east,
      y: layout.sites[index]!.north,
      radius: Number(radiusM.toPrecision(12)),
      ...caches[index]!,
      lat: degrees(point.north),
      lon: degrees(point.east),
      name,
    })),
    users: demand?.users.map(({ weight }, index) => ({
      x: layout.users[index]!.east,
      y: layout.users[index]!.north,
      weight: weight === 1 ? undefined : weight,
    })),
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
