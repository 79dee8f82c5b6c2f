import { field, InputError, LIMITS, messageOf, parseDurationMs, parseNumber, pastLimit, quoted } from '@faircell/model';
import { z } from 'zod';
import type { OnProgress } from './table/table.ts';
import { DAY_MS } from './time/moment.ts';
import { TIME_FORMS } from './time/reading.ts';
import { lengthUnitNamed, METRE, splitLength } from './units.ts';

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

/** `150`, `150m`, `1.5km` or `2mi`. */
const distanceM = parsed((text) => {
  if (/^\s*\p{L}/u.test(text)) {
    throw new InputError(`${quoted(text)} is not a distance such as 150m; for a column, use --radius-column`);
  }
  const { digits, unit = METRE } = splitLength(text);
  const metres = parseNumber(digits) * unit.metres;
  if (!(metres >= 0.001 && metres <= 2e7)) throw new InputError(`${quoted(text)} is not between 0.001 m and 20000 km`);
  return metres;
});

const lengthUnit = parsed((text) => {
  const unit = lengthUnitNamed(text);
  if (!unit) throw new InputError(`${quoted(text)} is not one of m, km, ft, yd, mi and nmi`);
  return unit;
});

/** A duration, which may also be in days or weeks. */
const stepMs = parsed((text) => {
  const [, count, unit] = /^(.*\d) ?(d|days?|w|weeks?)$/i.exec(text.trim()) ?? [];
  const ms = count ? parseNumber(count) * DAY_MS * (/^w/i.test(unit!) ? 7 : 1) : parseDurationMs(text);
  if (!(ms >= 1 && Number.isSafeInteger(ms))) throw new InputError('give a duration such as 15min, 1h or 1d');
  return ms;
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
    radiusUnit: lengthUnit.optional(),
    maxRadius: distanceM.default(35_000),
    lat: text,
    lon: text,
    latLon: text,
    lonLat: text,
    crs: text,
    id: text,
    name: text,
    tierColumn: text,
    capacityColumn: text,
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
    usersSheet: text,
    usersLat: text,
    usersLon: text,
    usersLatLon: text,
    usersLonLat: text,
    usersCrs: text,
    usersWeight: text,
    usersSite: text,
    usersWhere: z.array(condition).optional(),
    usersTime: text,
    usersTimeAs: field.keyword(TIME_FORMS).optional(),
    step: stepMs.optional(),
    emptySteps: field.keyword(['zero', 'skip']).optional(),
    popularity: text,
    popularitySheet: text,
    popularityId: text,
    popularityCount: text,
    requests: field.positive.optional(),
    files: field.count.refine((files) => files <= LIMITS.files.most, pastLimit('files')).optional(),
    zipf: field.nonNegative.optional(),
    cacheSize: field.count.optional(),
    placement: field.keyword(['paper', 'most-popular', 'popularity', 'uniform', 'cooperative']).default('paper'),
    seed: field.wholeNumber.default(1),
  })
  .superRefine((options, context) => {
    const refuse = (message: string): void => context.addIssue({ code: 'custom', message });
    if (options.radius === undefined && options.radiusColumn === undefined) {
      refuse('give the coverage radius in metres, as in --radius 150, or its column, as in --radius-column range');
    }
    if ((options.near === undefined) !== (options.within === undefined)) refuse('--near and --within go together');
    if (options.radiusUnit && options.radiusColumn === undefined) refuse('--radius-unit needs --radius-column');
    if (options.usersTime === undefined && (options.step ?? options.usersTimeAs ?? options.emptySteps) !== undefined) {
      refuse('--step, --users-time-as and --empty-steps need --users-time COLUMN');
    }
    for (const file of ['users', 'popularity'] as const) {
      const stray = Object.entries(options).some(([key, value]) => key.startsWith(file) && value !== undefined);
      if (stray && options[file] === undefined) refuse(`the --${file}-… flags need --${file} FILE`);
    }
  });

export type ImportOptions = z.output<typeof importOptionsSchema>;

export interface Settings extends ImportOptions {
  onProgress?: OnProgress;
}
