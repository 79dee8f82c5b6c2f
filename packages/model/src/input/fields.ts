import { z } from 'zod';
import { messageOf } from '../errors.ts';
import { watchHeap } from '../heap.ts';
import { suggestion } from './check.ts';
import { cleanText } from './clean-text.ts';
import { parseDurationMs, parseFraction, parseNumber, quoted } from './quantities.ts';
import { isMapping, spelling } from './reader.ts';
import { plainSchemaOf } from './stand-ins.ts';

// YAML scalars arrive as text, so that an id such as 007 or 1.10 keeps its spelling. These fields give them types.

function scalar<T>(expected: string, parse: (text: string) => T): z.ZodType<T, string | number> {
  return z
    .union([z.string(), z.number()], {
      error: ({ input }) => (input === undefined ? 'is missing' : `must be ${expected}`),
    })
    .transform((input, context) => {
      watchHeap();
      try {
        return parse(String(input));
      } catch (error) {
        context.addIssue({ code: 'custom', message: messageOf(error) });
        return z.NEVER;
      }
    });
}

export const text = scalar('text', (input) => input);
export const id = scalar('a name', cleanText)
  .refine(Boolean, 'must not be empty')
  .refine((name) => !/\p{Surrogate}/u.test(name), 'holds half of a Unicode character');
export const number = scalar('a number', parseNumber);
export const positive = number.refine((value) => value > 0, 'must be greater than zero');
export const nonNegative = number.refine((value) => value >= 0, 'must not be negative');
const MOST_REQUESTS = 1e100;
/** An amount of demand. Sums and squares of any number of them stay finite. */
export const requests = nonNegative.refine((value) => value <= MOST_REQUESTS, 'must be at most 1e100');
export const wholeNumber = nonNegative.refine(Number.isSafeInteger, 'must be a whole number');
export const count = wholeNumber.refine((value) => value > 0, 'must be at least 1');
export const fraction = scalar('a share such as 30%', parseFraction);
export const durationMs = scalar('a duration such as 50ms', parseDurationMs);
export const yesNo = z.union([z.boolean(), z.stringbool()], { error: 'must be true or false' });

export const formatVersion = wholeNumber
  .refine((version) => version === 1, 'this release reads version 1 only: upgrade faircell')
  .default(1);

/** Where an editor finds the JSON Schema of a file. It is never followed. */
export const schemaAddress = z.string({ error: 'must be text' }).optional();

function matching<Word extends string>(words: readonly Word[], input: unknown): Word | undefined {
  return words.find((word) => word === input) ?? words.find((word) => spelling(word) === spelling(String(input)));
}

function notAmong(words: readonly string[], input: unknown): string {
  if (input === undefined) return `is missing: choose from ${words.join(', ')}`;
  return `${quoted(String(input))} is not one of ${words.join(', ')}${suggestion(String(input), words)}`;
}

export function keyword<const Word extends string>(words: readonly Word[]): z.ZodType<Word> {
  const exact = z.enum(words, { error: ({ input }) => notAmong(words, input) });
  return z.preprocess((input) => matching(words, input) ?? input, exact);
}

export function list<Item extends z.ZodType>(item: Item): z.ZodArray<Item> {
  return z.array(item, { error: ({ input }) => (input === undefined ? 'is missing' : 'must be a list') });
}

/** A mapping with fixed keys. Any other key is an error that suggests the nearest right one. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) => {
      if (issue.code !== 'unrecognized_keys')
        return issue.input === undefined ? 'is missing' : 'must be a mapping of keys to values';
      const known = Object.keys(shape);
      const key = issue.keys[0]!;
      if (/^\d+\s*(?:%|m?s)?$/.test(key))
        return `stray ${quoted(key)}: write numbers with a decimal point and no comma`;
      const same = matching(known, key);
      if (same) return `duplicate key: ${quoted(key)} is another spelling of "${same}"`;
      return `unknown key ${quoted(key)}${suggestion(key, known) || `; the keys here are ${known.join(', ')}`}`;
    },
  });
}

/** One of several sections, told apart by the keyword under `key`. */
export function tagged<const Options extends readonly [z.ZodObject, ...z.ZodObject[]]>(
  key: string,
  options: Options,
): z.ZodType<z.output<Options[number]>> {
  const words = options.map((option) => String((option.shape[key] as z.ZodLiteral).value));
  const union = z.discriminatedUnion(key, options, {
    error: ({ input }) => (isMapping(input) ? notAmong(words, input[key]) : `must be a mapping with a "${key}"`),
  });
  return z.preprocess(
    (input) => (isMapping(input) ? { ...input, [key]: matching(words, input[key]) ?? input[key] } : input),
    union,
  ) as z.ZodType<z.output<Options[number]>>;
}

/** A mapping whose keys are users' ids. It becomes a Map, where `__proto__` is a key like any other. */
export function mapOf<Value extends z.ZodType>(value: Value): z.ZodType<Map<string, z.output<Value>>> {
  return z.preprocess(
    (input, context) => {
      if (!isMapping(input)) return input;
      const entries = new Map<string, unknown>();
      for (const key of Object.keys(input)) {
        const name = cleanText(key);
        if (entries.has(name))
          context.addIssue({ code: 'custom', path: [key], message: `duplicate key ${quoted(name)}` });
        entries.set(name, input[key]);
      }
      return entries;
    },
    z.map(id, value, {
      error: ({ input }) => (input === undefined ? 'is missing' : 'must be a mapping of names to values'),
    }),
  );
}

/**
 * `mapOf` for amounts such as `requests`, of which a file may hold millions. Plainly written ones are read in one
 * quick pass; anything else is left to `mapOf`, which has all the rules and messages.
 */
export function amountsByName(amount: z.ZodType<number>): z.ZodType<Map<string, number>> {
  const plain = mapOf(amount);
  const quick = z.unknown().transform((input, context) => {
    const amounts = isMapping(input) && plainAmounts(input);
    if (amounts) return amounts;
    const { data, error } = plain.safeParse(input);
    for (const { path, message } of error?.issues ?? []) context.addIssue({ code: 'custom', path, message });
    return data ?? z.NEVER;
  });
  plainSchemaOf.set(quick, plain);
  return quick;
}

function plainAmounts(mapping: Record<string, unknown>): Map<string, number> | undefined {
  const amounts = new Map<string, number>();
  for (const name of Object.keys(mapping)) {
    const given = mapping[name];
    const amount = typeof given === 'string' && /^\d+(?:\.\d+)?(?:e[+-]?\d+)?$/.test(given) ? Number(given) : given;
    if (!(typeof amount === 'number' && amount >= 0 && amount <= MOST_REQUESTS && /^[!-~]+$/.test(name)))
      return undefined;
    // Adding zero turns -0 into 0.
    amounts.set(name, amount + 0);
    watchHeap();
  }
  return amounts;
}
