import { bytesField, experimentFlagsSchema, natsFlagsShape } from '@faircell/launcher';
import { check, field, inlineDocument } from '@faircell/model';
import { paramsField } from '@faircell/runs';
import { POLICIES } from '@faircell/solver';
import { z } from 'zod';
import type { RunOptions, SimulateOptions, SolveOptions } from './options.ts';
import type { Holds, Same } from './same.ts';

// `events` takes a list here and `params` a mapping, in place of the flags that are repeated.
const { event: _event, param: _param, ...flagsShape } = experimentFlagsSchema.shape;

const callback = <Callback>(): z.ZodOptional<z.ZodCustom<Callback>> =>
  z.custom<Callback>((value) => typeof value === 'function', 'must be a function').optional();

export const solveOptions = field.section({
  policy: field.keyword(POLICIES).optional(),
  seed: field.wholeNumber.optional(),
  at: field.durationMs.optional(),
});

export const simulateOptions = field.section({
  ...flagsShape,
  params: paramsField.optional(),
  events: z.union([z.string(), z.array(z.unknown())], { error: 'must be a path or a list of events' }).optional(),
  memory: bytesField.optional(),
  out: field.text.optional(),
  signal: z.instanceof(AbortSignal, { error: 'must be an AbortSignal' }).optional(),
  onLoads: callback<SimulateOptions['onLoads']>(),
});

export const runOptions = field.section({
  ...simulateOptions.shape,
  ...natsFlagsShape,
  stationsPerProcess: field.count.optional(),
  onNote: callback<RunOptions['onNote']>(),
});

/** A flag that is added to a command must be added to the public types as well. */
export type OptionsMatchFlags = [
  Holds<Same<keyof SolveOptions, keyof typeof solveOptions.shape>>,
  Holds<Same<keyof SimulateOptions, keyof typeof simulateOptions.shape>>,
  Holds<Same<keyof RunOptions, keyof typeof runOptions.shape>>,
];

export function checkOptions<Schema extends z.ZodType>(schema: Schema, options: unknown): z.output<Schema> {
  return check(schema, inlineDocument(options, 'options'));
}
