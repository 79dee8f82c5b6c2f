import type { Result, Solution } from '@faircell/model';
import { POLICIES } from '@faircell/solver';
import { z } from 'zod';
import type { Holds, Same } from '../same.ts';

const amount = z.number().nonnegative();
const count = z.int().nonnegative();
const load = { id: z.string(), load: amount };

/** What `solve` gives. */
export const solutionSchema = z.object({
  version: z.literal(1),
  converged: z.boolean(),
  stations: z.array(z.object(load)),
  routing: z.array(z.object({ region: count, file: z.string(), station: z.string(), amount })),
  demand: z.object({
    total: amount,
    cacheRelated: amount,
    cacheUnrelated: amount,
    unserved: amount,
    overclaimed: amount,
    hitRatio: amount.optional(),
    uncovered: amount.optional(),
    uncached: amount.optional(),
  }),
  policies: z
    .array(
      z.object({
        policy: z.enum(POLICIES),
        leastShare: amount,
        greatestShare: amount,
        jainIndex: amount,
        tiers: z.array(z.object({ tier: z.string(), share: amount })),
      }),
    )
    .optional(),
});

const station = z.object({
  ...load,
  optimalLoad: amount,
  state: z.enum(['waiting', 'working', 'settled', 'paused', 'down', 'absent']),
  round: count,
  pid: count.optional(),
});

const sending = { sent: count, resent: count, dropped: count };

const link = z.object({
  from: z.string(),
  to: z.string(),
  ...sending,
  lost: count,
  cut: count,
  overflowed: count,
  duplicated: count,
  corrupted: count,
  reordered: count,
  delayed: count,
  meanDelayMs: amount,
  maxDelayMs: amount,
  silent: z.boolean(),
});

const shareOverTime = z.object({ mean: amount, worst: amount });

const experience = z.object({ misplaced: shareOverTime, unserved: shareOverTime, overload: shareOverTime.optional() });

const tracking = experience.extend({
  durationMs: amount,
  unobservedMs: amount.optional(),
  baselines: z.object({ even: experience, 'closest-available': experience.optional() }),
});

const reached = z.object({ loadError: amount, round: count, timeMs: amount, messages: count, bytes: count });

/** What `run` and `simulate` give. */
export const resultSchema = solutionSchema.extend({
  outcome: z.enum(['converged', 'running', 'wrong-loads', 'silent-links', 'stalled', 'timeout', 'interrupted']),
  cutOff: z.boolean().optional(),
  message: z.string(),
  algorithm: z.string(),
  tolerance: amount,
  rounds: count,
  timeMs: amount,
  roundsToTolerance: count.nullable(),
  timeToToleranceMs: amount.nullable(),
  loadError: amount,
  stations: z.array(station),
  messages: z.object({ ...sending, bytes: count.optional(), undecodable: count, stale: count, foreign: count }),
  links: z.array(link),
  timeline: z.array(
    z.object({
      atMs: amount,
      kind: z.string(),
      phase: z.enum(['start', 'end']),
      station: z.string().optional(),
      description: z.string(),
      recoveryMs: amount.nullable(),
    }),
  ),
  tracking: tracking.optional(),
  reached: z.array(reached).optional(),
});

/** A change to the types in model/src/result.ts must be made here as well. */
export type SchemasMatchTypes = [
  Holds<Same<z.output<typeof solutionSchema>, Solution>>,
  Holds<Same<z.output<typeof resultSchema>, Result>>,
];
