import { bytesField, experimentFlagsSchema } from '@faircell/launcher';
import { field } from '@faircell/model';
import { z } from 'zod';
import { studyFlagsShape } from '../study-flags.ts';

const { seed, ...experimentShape } = experimentFlagsSchema.shape;

export const PDF_FLAG = ['--pdf', 'save each chart as PDF too, beside its SVG and CSV'] as const;

/** The flags that can differ from one cell of a sweep to the next. */
export const cellFlagsShape = { ...experimentShape, stationsPerProcess: field.count.optional() };

export type CellFlags = z.output<z.ZodObject<typeof cellFlagsShape>>;

export const sweepFlagsSchema = z.object({
  ...cellFlagsShape,
  ...studyFlagsShape,
  seed,
  seeds: field.text.optional(),
  vary: z.array(z.string()).default([]),
  variant: z.array(z.string()).default([]),
  real: field.yesNo.default(false),
  keepRuns: field.yesNo.default(false),
  memory: bytesField.optional(),
  redo: field.yesNo.default(false),
  pdf: field.yesNo.default(false),
});

export type SweepFlags = z.output<typeof sweepFlagsSchema>;
