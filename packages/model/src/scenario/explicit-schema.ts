import { z } from 'zod';
import { isInAny } from '../demand/catalog.ts';
import { suggestion } from '../input/check.ts';
import { amountsByName, durationMs, formatVersion, list, requests, schemaAddress, section } from '../input/fields.ts';
import {
  type Complain,
  catalogSchema,
  catalogsIn,
  checkCrowdsAndTimes,
  checkUnique,
  crossChecked,
  crowdShape,
  demandMapShape,
  idSet,
  notInCatalog,
  stationShape,
} from './schema.ts';

const demandByFile = amountsByName(requests);
/** An entry with no value is a region with no demand. */
const demandByRegion = list(z.preprocess((entry) => entry ?? {}, demandByFile));

const commonShape = {
  $schema: schemaAddress,
  version: formatVersion,
  ...demandMapShape,
  stations: list(section(stationShape)).refine((stations) => stations.length > 0, 'needs at least one station'),
};

const spelledOut = section({
  ...commonShape,
  regions: list(section({ coveredBy: idSet, demand: demandByFile })),
  frames: list(section({ at: durationMs, demand: demandByRegion, ...crowdShape })).default([]),
});

const compact = section({
  ...commonShape,
  catalog: catalogSchema,
  regions: list(section({ coveredBy: idSet, requests, demand: demandByFile.optional() })),
  frames: list(
    section({
      at: durationMs,
      requests: list(requests).optional(),
      catalog: catalogSchema.optional(),
      demand: demandByRegion.optional(),
      ...crowdShape,
    }),
  ).default([]),
});

type CompactForm = z.output<typeof compact>;

/** The explicit form, with a catalog or without. */
export interface ExplicitForm extends Omit<CompactForm, 'catalog' | 'regions'> {
  catalog?: CompactForm['catalog'];
  regions: { coveredBy: string[]; requests?: number; demand?: Map<string, number> }[];
}

/** The explicit form in which each region lists its demand file by file. */
export const explicitSchema = crossChecked(spelledOut, checkExplicit);

/** The explicit form in which each region has a number of requests, which a catalog spreads over the files. */
export const compactSchema = crossChecked(compact, checkExplicit);

function checkExplicit(form: ExplicitForm, complain: Complain): void {
  checkCrowdsAndTimes(form, complain);
  if (form.frames.length === 0 && form.users?.every(({ weight }) => weight === 0) && hasDemand(form)) {
    complain(['users'], 'needs at least one user with a weight above zero');
  }
  checkStationIds(form, complain);
  checkFrameLengths(form, complain);
  checkFrameFiles(form, complain);
  checkCachedFiles(form, complain);
}

function hasDemand({ regions }: ExplicitForm): boolean {
  return regions.some(({ requests, demand }) => requests || [...(demand?.values() ?? [])].some(Boolean));
}

function checkStationIds({ stations, regions }: ExplicitForm, complain: Complain): void {
  const listed = stations.map((station) => station.id);
  const ids = checkUnique(listed, 'stations', 'id', complain);
  // One is enough: a suggestion searches all ids, and a renamed station can be in every region.
  for (const [index, { coveredBy }] of regions.entries()) {
    const at = coveredBy.findIndex((station) => !ids.has(station));
    if (at < 0) continue;
    const id = coveredBy[at]!;
    complain(['regions', index, 'coveredBy', at], `unknown station "${id}"${suggestion(id, ids)}`);
    return;
  }
}

function checkFrameLengths({ regions, frames }: ExplicitForm, complain: Complain): void {
  frames.forEach((frame, index) => {
    for (const key of ['demand', 'requests'] as const) {
      const given = frame[key]?.length ?? regions.length;
      if (given === regions.length) continue;
      complain(['frames', index, key], `needs one entry for each region, which is ${regions.length}, and has ${given}`);
    }
  });
}

/** A file that only a frame names is most likely misspelt. */
function checkFrameFiles(form: ExplicitForm, complain: Complain): void {
  if (!form.frames.some(({ demand }) => demand)) return;
  const named = new Set(form.stations.flatMap(({ cache }) => cache));
  for (const { demand } of form.regions) for (const file of demand?.keys() ?? []) named.add(file);
  const catalogs = catalogsIn(form);
  for (const [index, { demand = [] }] of form.frames.entries()) {
    for (const [region, demands] of demand.entries()) {
      for (const file of demands.keys()) {
        if (named.has(file) || isInAny(catalogs, file)) continue;
        const advice = suggestion(file, named) || ': no cache and no region has it';
        complain(['frames', index, 'demand', region, file], `unknown file "${file}"${advice}`);
        return;
      }
    }
  }
}

/** Beside a catalog, so is a cached file that nobody can request. */
function checkCachedFiles(form: ExplicitForm, complain: Complain): void {
  if (!form.catalog) return;
  const catalogs = catalogsIn(form);
  const listed = new Set(form.regions.flatMap(({ demand }) => [...(demand?.keys() ?? [])]));
  for (const [index, { cache }] of form.stations.entries()) {
    const at = cache.findIndex((file) => !listed.has(file) && !isInAny(catalogs, file));
    if (at < 0) continue;
    complain(['stations', index, 'cache', at], notInCatalog(cache[at]!, catalogs[0]!));
    return;
  }
}
