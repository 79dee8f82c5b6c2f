import { z } from 'zod';

/** In a sweep's folder: a line for each run that has finished. */
export const SWEEP_JOURNAL = 'finished.jsonl';

const estimate = z.object({ mean: z.number(), ci95: z.number().nullable() });

/** A sweep's summary.json. */
export const sweepSummarySchema = z.object({
  version: z.literal(1),
  faircell: z.string(),
  command: z.string(),
  real: z.boolean(),
  /** What varies. A cell has one value for each. */
  parameters: z.array(z.string()),
  cells: z.array(
    z.object({
      values: z.array(z.string()),
      planned: z.number(),
      runs: z.number(),
      converged: z.number(),
      /** Of the runs that did not converge. */
      failures: z.record(z.string(), z.number()),
      /** Over all runs. */
      worstLoadError: z.number().nullable(),
      /** Over the runs that converged. */
      measures: z.record(z.string(), estimate),
    }),
  ),
});

export type SweepSummary = z.output<typeof sweepSummarySchema>;
export type SweepCell = SweepSummary['cells'][number];
