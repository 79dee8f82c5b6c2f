import { readFileSync } from 'node:fs';
import { causeOf, check, InputError, inlineDocument } from '@faircell/model';
import type { z } from 'zod';

/** A file that faircell wrote, where numbers are numbers. */
export function readJson<Schema extends z.ZodType>(path: string, schema: Schema): z.output<Schema> {
  let value: unknown;
  try {
    value = JSON.parse(new TextDecoder().decode(readFileSync(path)));
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${causeOf(error)}`);
  }
  const parsed = schema.safeParse(value);
  return parsed.success ? parsed.data : check(schema, inlineDocument(value, path));
}
