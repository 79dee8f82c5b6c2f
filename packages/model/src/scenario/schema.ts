import { z } from 'zod';
import type { DemandMap } from '../geometry/demand-map.ts';
import { suggestion } from '../input/check.ts';
import type { Path } from '../input/document.ts';
import {
  count,
  formatVersion,
  fraction,
  id,
  list,
  mapOf,
  nonNegative,
  number,
  positive,
  requests,
  schemaAddress,
  section,
  tagged,
  text,
  wholeNumber,
} from '../input/fields.ts';
import { DEFAULT_UTILITY } from '../utility.ts';

const weight = positive.default(1);

export const utilitySchema = tagged('kind', [
  section({ kind: z.literal('log'), weight }),
  section({ kind: z.literal('alpha-fair'), alpha: positive, weight }),
  section({ kind: z.literal('soft-limit'), limit: positive, weight }),
]);

/** A list that stands for a set: naming a member twice changes nothing. */
export const idSet = list(id).transform((ids) => [...new Set(ids)]);

/** Far beyond any map, and far below where squares overflow. */
const FARTHEST_M = 1e9;
const TOO_FAR = 'is too large: distances are in metres, up to 1e9';
export const coordinateM = number.refine((value) => Math.abs(value) <= FARTHEST_M, TOO_FAR);
export const lengthM = positive
  .refine((value) => value <= FARTHEST_M, TOO_FAR)
  .refine((value) => value <= 0 || value >= 1e-3, 'is too small: distances are in metres, from 0.001');

export const stationShape = {
  id,
  cache: idSet,
  utility: utilitySchema.default(DEFAULT_UTILITY),
  tier: id.optional(),
  x: coordinateM.optional(),
  y: coordinateM.optional(),
  radius: lengthM.optional(),
  name: text.optional(),
  lat: number.optional(),
  lon: number.optional(),
};

export const demandMapShape = {
  window: section({ width: lengthM, height: lengthM }).optional(),
  seed: wholeNumber.optional(),
  samples: count.optional(),
  hotspots: list(section({ x: coordinateM, y: coordinateM, radius: lengthM, share: fraction })).optional(),
  users: list(section({ x: coordinateM, y: coordinateM, weight: nonNegative.default(1) })).optional(),
};

export type Complain = (path: Path, message: string) => void;

/** A check across fields, which runs once each field is right by itself. */
export function crossChecked<Schema extends z.ZodType>(
  schema: Schema,
  inspect: (value: z.output<Schema>, complain: Complain) => void,
): Schema {
  return schema.superRefine(
    (value, context) =>
      inspect(value, (path, message) => context.addIssue({ code: 'custom', path: [...path], message })),
    { when: ({ issues }) => issues.length === 0 },
  );
}

/** Complains of names that occur twice in `section[].key`, and gives the names. */
export function checkUnique(names: readonly string[], section: string, key: string, complain: Complain): Set<string> {
  const firstIndex = new Map<string, number>();
  names.forEach((name, index) => {
    const first = firstIndex.get(name);
    if (first === undefined) firstIndex.set(name, index);
    else complain([section, index, key], `duplicate ${key} "${name}": ${section}[${first}] has it too`);
  });
  return new Set(firstIndex.keys());
}

export function checkDemandMap({ window, hotspots = [], users }: DemandMap, complain: Complain): void {
  if (hotspots.reduce((sum, { share }) => sum + share, 0) > 1 + 1e-12) {
    complain(['hotspots'], 'the shares add up to more than 100%');
  }
  hotspots.forEach(({ x, y, radius }, index) => {
    if (!window || Math.hypot(Math.max(-x, 0, x - window.width), Math.max(-y, 0, y - window.height)) < radius) return;
    complain(['hotspots', index], 'lies outside the window, whose corner is at 0, 0');
  });
  const totalWeight = users?.reduce((sum, user) => sum + user.weight, 0) ?? 1;
  if (totalWeight === 0) complain(['users'], 'needs at least one user with a weight above zero');
  if (!Number.isFinite(totalWeight)) complain(['users'], 'the weights are too large to add up');
}

export const explicitSchema = crossChecked(
  section({
    $schema: schemaAddress,
    version: formatVersion,
    ...demandMapShape,
    stations: list(section(stationShape)).refine((stations) => stations.length > 0, 'needs at least one station'),
    regions: list(section({ coveredBy: idSet, demand: mapOf(requests) })),
  }),
  (scenario, complain) => {
    checkDemandMap(scenario, complain);
    const ids = checkUnique(
      scenario.stations.map((station) => station.id),
      'stations',
      'id',
      complain,
    );
    // One is enough: a suggestion searches all ids, and a renamed station can be in every region.
    for (const [index, { coveredBy }] of scenario.regions.entries()) {
      const at = coveredBy.findIndex((station) => !ids.has(station));
      if (at < 0) continue;
      complain(
        ['regions', index, 'coveredBy', at],
        `unknown station "${coveredBy[at]}"${suggestion(coveredBy[at]!, ids)}`,
      );
      return;
    }
  },
);
