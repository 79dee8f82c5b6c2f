import { field, InputError, LIMITS, messageOf, parseNumber, pastLimit, quoted } from '@faircell/model';
import { z } from 'zod';

function parsed<Value>(parse: (text: string) => Value): z.ZodType<Value> {
  return field.text.transform((text, context) => {
    try {
      return parse(text);
    } catch (error) {
      context.addIssue({ code: 'custom', message: messageOf(error) });
      return z.NEVER;
    }
  });
}

/** `150`, `150m` or `1.5km`. */
const distanceM = parsed((text) => {
  const [, digits = '', unit] = /^(.*?)(k?m)?$/is.exec(text.trim())!;
  if (/^\s*\p{L}/u.test(digits)) {
    throw new InputError(`${quoted(text)} is not a distance such as 150m; for a column, use --radius-column`);
  }
  const metres = parseNumber(digits) * (unit?.toLowerCase() === 'km' ? 1000 : 1);
  if (!(metres >= 0.001 && metres <= 2e7)) throw new InputError(`${quoted(text)} is not between 0.001 m and 20000 km`);
  return metres;
});

function numbers(form: string): z.ZodType<number[]> {
  return parsed((text) => {
    const parts = text.trim().split(/\s*[,;]\s*|\s+/);
    if (parts.length !== form.split(',').length) throw new InputError(`write it as ${form}, with decimal points`);
    return parts.map(parseNumber);
  });
}

const condition = parsed((text) => {
  const [, column, not, values] = /^(.+?)(!?)==?(.*)$/s.exec(text) ?? [];
  if (column === undefined) throw new InputError(`write ${quoted(text)} as COLUMN=VALUE or COLUMN!=VALUE`);
  return { column: column.trim(), values: values!.trim(), negated: not === '!' };
});

const separator = parsed((text) => {
  const character = /^(?:tab|\\t)$/i.test(text) ? '\t' : /^space$/i.test(text) ? ' ' : text;
  if (!/^[^"\n\r]$/.test(character)) throw new InputError('give one character, "tab" or "space"');
  return character;
});

const text = field.text.optional();

/** The flags of `faircell import`, under their names in camel case. */
export const importOptionsSchema = z
  .object({
    radius: distanceM.optional(),
    radiusColumn: text,
    maxRadius: distanceM.default(35_000),
    lat: text,
    lon: text,
    latLon: text,
    lonLat: text,
    crs: text,
    id: text,
    name: text,
    sheet: text,
    encoding: text,
    separator: separator.optional(),
    decimal: field
      .keyword(['point', 'comma'])
      .transform((word) => (word === 'point' ? '.' : ','))
      .optional(),
    letterO: field.keyword(['east', 'west']).optional(),
    bbox: numbers('WEST,SOUTH,EAST,NORTH').optional(),
    near: numbers('LAT,LON').optional(),
    within: distanceM.optional(),
    where: z.array(condition).default([]),
    merge: z.boolean().default(true),
    users: text,
    usersLat: text,
    usersLon: text,
    usersLatLon: text,
    usersLonLat: text,
    usersCrs: text,
    usersWeight: text,
    popularity: text,
    popularityId: text,
    popularityCount: text,
    requests: field.positive.optional(),
    files: field.count.refine((files) => files <= LIMITS.files.most, pastLimit('files')).optional(),
    zipf: field.nonNegative.optional(),
    cacheSize: field.count.optional(),
    placement: field.keyword(['paper', 'most-popular', 'popularity', 'uniform']).default('paper'),
    seed: field.wholeNumber.default(1),
  })
  .superRefine((options, context) => {
    const refuse = (message: string): void => context.addIssue({ code: 'custom', message });
    if (options.radius === undefined && options.radiusColumn === undefined) {
      refuse('give the coverage radius in metres, as in --radius 150, or its column, as in --radius-column range');
    }
    if ((options.near === undefined) !== (options.within === undefined)) refuse('--near and --within go together');
    if (options.popularity !== undefined && (options.files ?? options.zipf) !== undefined) {
      refuse('give --popularity, or --files and --zipf, not both');
    }
    for (const file of ['users', 'popularity'] as const) {
      const stray = Object.entries(options).some(([key, value]) => key.startsWith(file) && value !== undefined);
      if (stray && options[file] === undefined) refuse(`the --${file}-… flags need --${file} FILE`);
    }
  });

export type ImportOptions = z.output<typeof importOptionsSchema>;
