import type { z } from 'zod';
import { suggestion } from '../input/check.ts';
import type { Path } from '../input/document.ts';
import {
  count,
  formatVersion,
  id,
  keyword,
  list,
  mapOf,
  nonNegative,
  requests,
  schemaAddress,
  section,
  wholeNumber,
} from '../input/fields.ts';
import { LIMITS, pastLimit } from '../limits.ts';
import { DEFAULT_UTILITY } from '../utility.ts';
import { popularityOf } from './catalog.ts';
import {
  type Complain,
  checkDemandMap,
  checkUnique,
  coordinateM,
  crossChecked,
  demandMapShape,
  idSet,
  lengthM,
  stationShape,
  utilitySchema,
} from './schema.ts';

const catalogSchema = crossChecked(
  section({
    files: count.refine((files) => files <= LIMITS.files.most, pastLimit('files')).optional(),
    zipf: nonNegative.optional(),
    popularity: mapOf(nonNegative).optional(),
  }),
  ({ files, zipf, popularity }, complain) => {
    if (!popularity) {
      if (files === undefined) complain([], 'needs "files" (with "zipf"), or "popularity"');
      return;
    }
    if (files !== undefined || zipf !== undefined) complain([], 'give "popularity", or "files" and "zipf", not both');
    const total = [...popularity.values()].reduce((sum, weight) => sum + weight, 0);
    if (total === 0) complain(['popularity'], 'needs at least one file with a weight above zero');
    if (!Number.isFinite(total)) complain(['popularity'], 'the weights are too large to add up');
  },
);

/** The three ways to fill a cache, of which a station or a tier takes one. */
const cacheShape = {
  cache: idSet.optional(),
  caches: list(idSet)
    .refine((caches) => caches.length > 0, 'needs at least one list of files')
    .optional(),
  draw: section({
    files: wholeNumber,
    by: keyword(['popularity', 'uniform', 'most-popular']).default('popularity'),
  }).optional(),
};

const tierSchema = section({
  name: id.default('cbs'),
  density: nonNegative,
  radius: lengthM,
  ...cacheShape,
  utility: utilitySchema.default(DEFAULT_UTILITY),
});

export type Tier = z.output<typeof tierSchema>;
export type CacheRule = Pick<Tier, keyof typeof cacheShape>;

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
});

/** The disc form and the generated form, which may be mixed. */
export type DiscForm = z.output<typeof formSchema>;

export const discSchema = crossChecked(formSchema, (form, complain) => {
  const { window, users, stations, tiers } = form;
  if (!window && !(users && tiers.length === 0))
    complain(['window'], 'is missing: give its width and height in metres');
  if (stations.length + tiers.length === 0) complain(['stations'], 'needs at least one station, or "tiers"');
  checkDemandMap(form, complain);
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
  const files = new Set(popularityOf(form.catalog).keys());
  for (const section of ['stations', 'tiers'] as const) {
    form[section].every((rule, index) => checkCacheRule(rule, files, [section, index], complain));
  }
});

function checkCacheRule(
  { cache, caches, draw }: CacheRule,
  files: Set<string>,
  path: Path,
  complain: Complain,
): boolean {
  const refuse = (at: Path, message: string): false => {
    complain([...path, ...at], message);
    return false;
  };
  const given = [cache, caches, draw].filter(Boolean).length;
  if (given === 0) return refuse(['cache'], 'is missing: list its files, or give "caches" or "draw"');
  if (given > 1) return refuse([], 'give only one of "cache", "caches" and "draw"');
  if (draw && draw.files > files.size) return refuse(['draw', 'files'], `the catalog has only ${files.size} files`);
  for (const [index, listed] of (caches ?? [cache ?? []]).entries()) {
    const at = listed.findIndex((file) => !files.has(file));
    if (at < 0) continue;
    const names = [...files];
    const range = names.length > 3 ? `${names[0]} to ${names.at(-1)}` : names.join(', ');
    const message = `"${listed[at]}" is not in the catalog (${range})${suggestion(listed[at]!, files)}`;
    return refuse(caches ? ['caches', index, at] : ['cache', at], message);
  }
  return true;
}
