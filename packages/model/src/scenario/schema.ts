import { z } from 'zod';
import { suggestion } from '../input/check.ts';
import {
  formatVersion,
  id,
  list,
  mapOf,
  nonNegative,
  number,
  positive,
  section,
  tagged,
  text,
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

const stationSchema = section({
  id,
  cache: idSet,
  utility: utilitySchema.default(DEFAULT_UTILITY),
  tier: id.optional(),
  x: number.optional(),
  y: number.optional(),
  radius: positive.optional(),
  name: text.optional(),
  lat: number.optional(),
  lon: number.optional(),
});

export const explicitSchema = section({
  version: formatVersion,
  window: section({ width: positive, height: positive }).optional(),
  stations: list(stationSchema).refine((stations) => stations.length > 0, 'needs at least one station'),
  regions: list(section({ coveredBy: idSet, demand: mapOf(nonNegative) })),
}).superRefine(
  ({ stations, regions }, context) => {
    const firstIndex = new Map<string, number>();
    stations.forEach(({ id }, index) => {
      if (!firstIndex.has(id)) firstIndex.set(id, index);
      if (firstIndex.get(id) === index) return;
      const message = `duplicate id "${id}": stations[${firstIndex.get(id)}] has it too`;
      context.addIssue({ code: 'custom', path: ['stations', index, 'id'], message });
    });
    regions.forEach(({ coveredBy }, index) => {
      const unknown = coveredBy.findIndex((id) => !firstIndex.has(id));
      if (unknown < 0) return;
      const message = `unknown station "${coveredBy[unknown]}"${suggestion(coveredBy[unknown]!, firstIndex.keys())}`;
      context.addIssue({ code: 'custom', path: ['regions', index, 'coveredBy', unknown], message });
    });
  },
  { when: ({ issues }) => issues.length === 0 },
);
