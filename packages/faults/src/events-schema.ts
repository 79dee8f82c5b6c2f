import { field, idSet, utilitySchema } from '@faircell/model';
import { z } from 'zod';
import { DISTRIBUTIONS } from './events.ts';

const { durationMs, fraction, id, section } = field;

const timing = {
  at: durationMs.default(0),
  for: durationMs.optional(),
  every: durationMs.refine((ms) => ms >= 1, 'must be at least 1ms').optional(),
  times: field.count.optional(),
  until: durationMs.optional(),
};
const onLinks = { ...timing, from: id.optional(), to: id.optional(), station: id.optional() };
const onStation = { ...timing, station: id };
const atLeastOne = field.number.refine((value) => value >= 1, 'must be at least 1');

/** One event as a file has it. */
export const eventSchema = field.tagged('kind', [
  section({ kind: z.literal('loss'), rate: fraction, ...onLinks }),
  section({
    kind: z.literal('burst-loss'),
    rate: fraction,
    length: atLeastOne.default(5),
    badLoss: fraction.default(1),
    goodLoss: fraction.default(0),
    ...onLinks,
  }),
  section({
    kind: z.literal('delay'),
    delay: durationMs,
    jitter: durationMs.optional(),
    distribution: field.keyword(DISTRIBUTIONS).optional(),
    reorder: field.yesNo.default(false),
    rate: fraction.optional(),
    ...onLinks,
  }),
  section({ kind: z.literal('duplicate'), rate: fraction, ...onLinks }),
  section({ kind: z.literal('corrupt'), rate: fraction, ...onLinks }),
  section({
    kind: z.literal('rate-limit'),
    perSecond: field.positive,
    queue: field.wholeNumber.default(16),
    ...onLinks,
  }),
  section({
    kind: z.literal('partition'),
    stations: idSet.refine((stations) => stations.length > 0, 'needs at least one station'),
    oneWay: field.yesNo.default(false),
    ...timing,
  }),
  section({ kind: z.literal('crash'), ...onStation }),
  section({
    kind: z.literal('restart'),
    ...onStation,
    for: durationMs.refine((ms) => ms === 0, 'a restart takes no time: use a crash').optional(),
  }),
  section({ kind: z.literal('pause'), ...onStation }),
  section({ kind: z.literal('slow'), factor: atLeastOne.default(10), ...onStation }),
  section({
    kind: z.literal('demand'),
    region: field.wholeNumber,
    file: id,
    value: field.requests,
    ...timing,
  }),
  section({ kind: z.literal('cache'), files: idSet, ...onStation }),
  section({ kind: z.literal('leave'), ...onStation }),
  section({
    kind: z.literal('join'),
    cache: idSet.optional(),
    regions: field.list(field.wholeNumber).optional(),
    utility: utilitySchema.optional(),
    ...onStation,
  }),
]);

export const eventListSchema = field.list(eventSchema);
export const eventsFileSchema = section({
  $schema: field.schemaAddress,
  version: field.formatVersion,
  events: eventListSchema,
});
