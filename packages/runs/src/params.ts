import type { Params } from '@faircell/methods';
import { cleanText, field, InputError, quoted } from '@faircell/model';
import { z } from 'zod';

const NAME = /^\p{L}[\p{L}\p{N}_.-]*$/u;

/** Text that reads as a number or as true or false is one, wherever it comes from, so a stored run repeats. */
const paramValue = z
  .union([z.boolean(), z.number(), z.string()], { error: 'must be a finite number, true, false or text' })
  .refine((value) => String(value).trim() !== '', 'needs a value')
  .refine((value) => !/^\s*[+-]?\d+,\d+\s*$/.test(String(value)), 'write a decimal point and no comma')
  .transform((value) => {
    if (typeof value !== 'string') return value;
    const text = value.trim();
    if (/^(?:true|false)$/i.test(text)) return text.toLowerCase() === 'true';
    return field.number.safeParse(text).data ?? text;
  });

export const paramsField = z
  .record(z.string().regex(NAME), paramValue, {
    error: ({ code }) =>
      code === 'invalid_key'
        ? 'a name starts with a letter, and goes on with letters, digits, "_", "-" or "."'
        : 'must be a mapping of names to values',
  })
  .transform((params): Params => params);

/** The parameters that `--param NAME=VALUE` gives. Of two with one name, the later holds. */
export function parseParams(assignments: readonly string[]): Params {
  const params = assignments.map((assignment) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
    if (name === undefined) throw new InputError(`--param: ${quoted(assignment)} must be NAME=VALUE, such as step=0.1`);
    const parsed = paramsField.safeParse({ [cleanText(name)]: value });
    if (parsed.success && NAME.test(cleanText(name))) return parsed.data;
    throw new InputError(`--param: ${quoted(assignment)}: ${parsed.error?.issues[0]?.message ?? 'is not a name'}`);
  });
  return Object.assign({}, ...params);
}
