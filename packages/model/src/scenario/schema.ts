import { z } from 'zod';
import { type Catalog, catalogOf, filesOf, type WrittenCatalog } from '../demand/catalog.ts';
import type { Crowd } from '../geometry/crowd.ts';
import type { DemandMap } from '../geometry/demand-map.ts';
import type { Window } from '../geometry/shapes.ts';
import { suggestion } from '../input/check.ts';
import type { Path } from '../input/document.ts';
import {
  amountsByName,
  count,
  fraction,
  id,
  list,
  nonNegative,
  number,
  positive,
  requests,
  section,
  tagged,
  text,
  wholeNumber,
} from '../input/fields.ts';
import { formatDuration } from '../input/quantities.ts';
import { LIMITS, pastLimit } from '../limits.ts';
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
  capacity: requests.optional(),
  x: coordinateM.optional(),
  y: coordinateM.optional(),
  radius: lengthM.optional(),
  name: text.optional(),
  lat: number.optional(),
  lon: number.optional(),
};

export const crowdShape = {
  hotspots: list(section({ x: coordinateM, y: coordinateM, radius: lengthM, share: fraction })).optional(),
  users: list(section({ x: coordinateM, y: coordinateM, weight: nonNegative.default(1) })).optional(),
};

export const demandMapShape = {
  window: section({ width: lengthM, height: lengthM }).optional(),
  seed: wholeNumber.optional(),
  samples: count.optional(),
  ...crowdShape,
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

export const catalogSchema = crossChecked(
  section({
    files: count.refine((files) => files <= LIMITS.files.most, pastLimit('files')).optional(),
    zipf: nonNegative.optional(),
    popularity: amountsByName(nonNegative).optional(),
  }),
  ({ files, zipf, popularity }, complain) => {
    if (!popularity) {
      if (files === undefined) complain([], 'needs "files" (with "zipf"), or "popularity"');
      return;
    }
    if (files !== undefined || zipf !== undefined) complain([], 'give "popularity", or "files" and "zipf", not both');
    if (popularity.size > LIMITS.files.most) complain(['popularity'], pastLimit('files'));
    let total = 0;
    for (const weight of popularity.values()) total += weight;
    if (total === 0) complain(['popularity'], 'needs at least one file with a weight above zero');
    if (!Number.isFinite(total)) complain(['popularity'], 'the weights are too large to add up');
  },
);

/** The catalog at time 0, then those that frames give. */
export function catalogsIn(form: { catalog?: WrittenCatalog; frames: { catalog?: WrittenCatalog }[] }): Catalog[] {
  return [form, ...form.frames].flatMap(({ catalog }) => (catalog ? [catalogOf(catalog)] : []));
}

export function notInCatalog(file: string, catalog: Catalog): string {
  const range =
    catalog.size > 3 ? `${catalog.fileAt(0)} to ${catalog.fileAt(catalog.size - 1)}` : [...filesOf(catalog)].join(', ');
  return `"${file}" is not in the catalog (${range})${suggestion(file, filesOf(catalog))}`;
}

/** Checks the hotspots and users of the scenario and of each frame, and the order of the frames. */
export function checkCrowdsAndTimes(
  { window, frames, ...first }: DemandMap & { frames: readonly (Crowd & { at: number })[] },
  complain: Complain,
): void {
  checkCrowd(first, window, complain);
  frames.forEach((frame, index) => {
    checkCrowd(frame, window, (path, message) => complain(['frames', index, ...path], message));
    const earlierMs = frames[index - 1]?.at ?? 0;
    if (frame.at > earlierMs) return;
    const cause =
      index === 0
        ? "must be later than 0: the scenario's own demand is that at time 0"
        : `is out of order: ${formatDuration(frame.at)} is not later than the ${formatDuration(earlierMs)} of frames[${index - 1}]`;
    complain(['frames', index, 'at'], cause);
  });
}

function checkCrowd({ hotspots = [], users = [] }: Crowd, window: Window | undefined, complain: Complain): void {
  if (hotspots.reduce((sum, { share }) => sum + share, 0) > 1 + 1e-12) {
    complain(['hotspots'], 'the shares add up to more than 100%');
  }
  hotspots.forEach(({ x, y, radius }, index) => {
    if (!window || Math.hypot(Math.max(-x, 0, x - window.width), Math.max(-y, 0, y - window.height)) < radius) return;
    complain(['hotspots', index], 'lies outside the window, whose corner is at 0, 0');
  });
  if (users.length > LIMITS.users.most) complain(['users'], pastLimit('users'));
  const totalWeight = users.reduce((sum, user) => sum + user.weight, 0);
  if (!Number.isFinite(totalWeight)) complain(['users'], 'the weights are too large to add up');
}
