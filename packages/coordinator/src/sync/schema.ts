import type { SyncRequest } from '@faircell/wire';
import { areSampleRows, LINK_COUNT_KEYS } from '@faircell/wire';
import { z } from 'zod';

// Long lists of numbers are checked in one pass: a schema per element would make metrics the limit on a network's size.
const numbers = z.custom<number[]>((value) => Array.isArray(value) && value.every(Number.isFinite));
const isLinkRow = (row: unknown): boolean =>
  Array.isArray(row) &&
  row.length === LINK_COUNT_KEYS.length + 1 &&
  row.every((cell, at) => (at ? Number.isFinite(cell) : typeof cell === 'string'));

const reportSchema = z.object({
  id: z.string(),
  instance: z.string(),
  pid: z.number().optional(),
  revision: z.string(),
  topologyRevision: z.number(),
  bytes: z.number(),
  atMs: z.number(),
  life: z
    .object({
      startedAtMs: z.number(),
      round: z.number(),
      load: z.number(),
      residual: z.number(),
      settledAtMs: z.number().optional(),
      inLockStep: z.boolean(),
      amounts: numbers,
      lost: z.array(z.string()),
      silent: z.array(z.string()),
    })
    .optional(),
  samples: numbers.refine(areSampleRows),
  links: z.custom<[string, ...number[]][]>((rows) => Array.isArray(rows) && rows.every(isLinkRow)),
  discarded: z.object({ undecodable: z.number(), stale: z.number(), foreign: z.number() }),
});

export const syncRequestSchema: z.ZodType<SyncRequest> = z.object({
  instance: z.string(),
  askedAtMs: z.number(),
  running: z.object({ attempt: z.number(), folder: z.string() }).optional(),
  batch: z.object({
    number: z.number(),
    ids: z.array(z.string()).optional(),
    atMs: z.number(),
    reports: z.array(reportSchema),
  }),
  failure: z.object({ message: z.string(), badInput: z.boolean() }).optional(),
});
