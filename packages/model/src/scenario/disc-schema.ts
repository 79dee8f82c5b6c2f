import type { z } from 'zod';
import { type Catalog, isInAny } from '../demand/catalog.ts';
import type { Path } from '../input/document.ts';
import {
  durationMs,
  formatVersion,
  id,
  keyword,
  list,
  nonNegative,
  requests,
  schemaAddress,
  section,
  wholeNumber,
} from '../input/fields.ts';
import { DEFAULT_UTILITY } from '../utility.ts';
import {
  type Complain,
  catalogSchema,
  catalogsIn,
  checkCrowdsAndTimes,
  checkUnique,
  coordinateM,
  crossChecked,
  crowdShape,
  demandMapShape,
  idSet,
  lengthM,
  notInCatalog,
  stationShape,
  utilitySchema,
} from './schema.ts';

/** The three ways to fill a cache, of which a station or a tier takes one. */
const cacheShape = {
  cache: idSet.optional(),
  caches: list(idSet)
    .refine((caches) => caches.length > 0, 'needs at least one list of files')
    .optional(),
  draw: section({
    files: wholeNumber,
    by: keyword(['popularity', 'uniform', 'most-popular', 'cooperative']).default('popularity'),
  }).optional(),
};

const tierSchema = section({
  name: id.default('cbs'),
  density: nonNegative,
  radius: lengthM,
  ...cacheShape,
  utility: utilitySchema.default(DEFAULT_UTILITY),
  capacity: requests.optional(),
});

export type Tier = z.output<typeof tierSchema>;
export type CacheRule = Pick<Tier, keyof typeof cacheShape>;

const frameSchema = section({
  at: durationMs,
  requests: requests.optional(),
  catalog: catalogSchema.optional(),
  ...crowdShape,
});

const formSchema = section({
  $schema: schemaAddress,
  version: formatVersion,
  ...demandMapShape,
  catalog: catalogSchema,
  requests,
  stations: list(section({ ...stationShape, ...cacheShape, x: coordinateM, y: coordinateM, radius: lengthM })).default(
    [],
  ),
  tiers: list(tierSchema).default([]),
  frames: list(frameSchema).default([]),
});

/** The disc form and the generated form, which may be mixed. */
export type DiscForm = z.output<typeof formSchema>;

export const discSchema = crossChecked(formSchema, (form, complain) => {
  const { window, users, stations, tiers } = form;
  if (!window && !(users && tiers.length === 0))
    complain(['window'], 'is missing: give its width and height in metres');
  if (stations.length + tiers.length === 0) complain(['stations'], 'needs at least one station, or "tiers"');
  checkCrowdsAndTimes(form, complain);
  checkUsersExist(form, complain);
  checkUnique(
    stations.map((station) => station.id),
    'stations',
    'id',
    complain,
  );
  checkUnique(
    tiers.map((tier) => tier.name),
    'tiers',
    'name',
    complain,
  );
  const catalogs = catalogsIn(form);
  for (const section of ['stations', 'tiers'] as const) {
    form[section].every((rule, index) => checkCacheRule(rule, catalogs, [section, index], complain));
  }
});

/** Requests need somebody to make them. A moment without requests may be without users. */
function checkUsersExist(form: DiscForm, complain: Complain): void {
  let { requests, users } = form;
  for (const [index, frame] of [form, ...form.frames].entries()) {
    requests = frame.requests ?? requests;
    users = frame.users ?? users;
    if (requests === 0 || !users || users.some(({ weight }) => weight > 0)) continue;
    complain(
      index === 0 ? ['users'] : ['frames', index - 1, 'users'],
      'needs at least one user with a weight above zero',
    );
    return;
  }
}

/** The first catalog is that at time 0, which caches are drawn from. A listed file may be of any. */
function checkCacheRule(
  { cache, caches, draw }: CacheRule,
  catalogs: readonly Catalog[],
  path: Path,
  complain: Complain,
): boolean {
  const refuse = (at: Path, message: string): false => {
    complain([...path, ...at], message);
    return false;
  };
  const catalog = catalogs[0]!;
  const given = [cache, caches, draw].filter(Boolean).length;
  if (given === 0) return refuse(['cache'], 'is missing: list its files, or give "caches" or "draw"');
  if (given > 1) return refuse([], 'give only one of "cache", "caches" and "draw"');
  if (draw && draw.files > catalog.size) return refuse(['draw', 'files'], `the catalog has only ${catalog.size} files`);
  for (const [index, listed] of (caches ?? [cache ?? []]).entries()) {
    const at = listed.findIndex((file) => !isInAny(catalogs, file));
    if (at < 0) continue;
    return refuse(caches ? ['caches', index, at] : ['cache', at], notInCatalog(listed[at]!, catalog));
  }
  return true;
}
