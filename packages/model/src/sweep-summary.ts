import { z } from 'zod';

/** In a sweep's folder: a line for each run that has finished. */
export const SWEEP_JOURNAL = 'finished.jsonl';

/** A log axis has no zero, and nothing below this is more than rounding. */
export const LEAST_LOAD_ERROR = 1e-16;

/** What a run spends, and so what its load error is drawn against. */
export const CURVE_AXES = ['round', 'timeMs', 'bytes'] as const;

const estimate = z.object({ mean: z.number(), ci95: z.number().nullable() });

/** The load errors of a cell's runs at each x. */
const band = z.array(z.object({ x: z.number(), least: z.number(), median: z.number(), greatest: z.number() }));

const curves = z.object({
  round: band,
  timeMs: band,
  bytes: band,
  /** How far each run got that did not converge. */
  ends: z.array(
    z.object({ outcome: z.string(), round: z.number(), timeMs: z.number(), bytes: z.number(), loadError: z.number() }),
  ),
});

/** A sweep's summary.json. What the first release did not write is optional. */
export const sweepSummarySchema = z.object({
  version: z.literal(1),
  faircell: z.string(),
  command: z.string(),
  real: z.boolean(),
  /** No run has frames or an event after its start, so `tracking` depends mostly on how long each run lasted. */
  isStill: z.boolean().optional(),
  /** What varies. A cell has one value for each. */
  parameters: z.array(z.string()),
  /** For each parameter, the names that it changes. */
  titles: z.array(z.string()).optional(),
  cells: z.array(
    z.object({
      values: z.array(z.string()),
      planned: z.number(),
      runs: z.number(),
      converged: z.number(),
      /** The runs that did not converge by their outcome, but for those that `--max-rounds` ended. */
      failures: z.record(z.string(), z.number()),
      /** The runs that `--max-rounds` or `--timeout` ended: the most rounds that one made, and the worst error left. */
      cutOff: z.object({ runs: z.number(), rounds: z.number(), loadError: z.number().nullable() }).optional(),
      /** Over all runs. */
      worstLoadError: z.number().nullable(),
      measures: z.record(z.string(), estimate),
      curves: curves.optional(),
    }),
  ),
});

export type SweepSummary = z.output<typeof sweepSummarySchema>;
export type SweepCell = SweepSummary['cells'][number];
export type SweepCurves = z.output<typeof curves>;

/** Whether a limit that the user set ended the run. It might have converged later, so it has not failed. */
export function isCutOff(outcome: string): boolean {
  return outcome === 'cut-off' || outcome === 'timeout';
}

export function cutOffCount({ cutOff, failures }: SweepCell): number {
  return cutOff?.runs ?? failures.timeout ?? 0;
}
