import { InputError, quoted } from '@faircell/model';
import { DAY_MS, type DateOrder, formatMoment, HOUR_MS, type Moment, parseMoment } from './moment.ts';
import type { Reading, TimeColumn } from './reading.ts';

const CLOCK = String.raw`\d\d?(?:[:.h]\d\d)?h?(?: ?[ap]m)?`;
const RANGE = new RegExp(`^((?:.* )?)(${CLOCK}) ?(?:[-–—]|to|bis) ?(${CLOCK})$`, 'i');
const LONGEST_RANGE_MS = 6 * HOUR_MS;

/** How dates and clock times may be read: both ways, where the day or the month could come first. */
export function textReadings(column: TimeColumn): Reading[] {
  const { form, sample } = column;
  if (form === 'day-first' || form === 'month-first' || form === 'year-first') return [readingOf(column, form, form)];
  const short = sample.flatMap((text) => /(?<![\d:./-])\d\d?([-/. ])\d\d?\1\d{2,4}(?![\d:]?\d)/.exec(text)?.[1] ?? []);
  if (short.length === 0) return [readingOf(column, 'day-first')];
  // Nobody writes the month first with dots.
  const orders = short.every((mark) => mark === '.')
    ? (['day-first'] as const)
    : (['day-first', 'month-first'] as const);
  return orders.map((order) => readingOf(column, order, order));
}

function readingOf({ place, sample, stepMs }: TimeColumn, order: DateOrder, orderName?: string): Reading {
  const startOf = holdsRanges(sample) ? rangeStart : (text: string): string => text;
  let first: (Moment & { text: string }) | undefined;
  return {
    name: `dates and clock times${orderName ? `, ${orderName}` : ''}`,
    stepOf(text, line) {
      const moment = parseMoment(startOf(text), order);
      if (!moment) return Number.NaN;
      first ??= { ...moment, text };
      const difference = differenceOf(first, moment);
      if (difference) {
        throw new InputError(`${place}: ${quoted(text)} in row ${line} and ${quoted(first.text)} ${difference}`);
      }
      // Steps start on the first row's clock. Whole days follow each row's own, so that they all start at midnight.
      const hasOffsets = typeof moment.zone === 'number' && stepMs % DAY_MS !== 0;
      return Math.floor((moment.wallMs + (hasOffsets ? Number(first.zone) - Number(moment.zone) : 0)) / stepMs);
    },
    labelOf: (step) => formatMoment(step * stepMs, first!.hasDate),
    isWallClock: () => first!.hasDate && first!.zone === undefined,
  };
}

/** Why two moments cannot be put in order, if they cannot. */
function differenceOf(a: Moment, b: Moment): string | undefined {
  if (a.hasDate !== b.hasDate) return 'cannot be compared: only one has a date';
  if (a.zone === b.zone || (typeof a.zone === 'number' && typeof b.zone === 'number')) return undefined;
  return 'may be in different time zones: write every time with its offset, such as +01:00';
}

/** `08:00-09:00` is an hour, or eight o'clock in Alaska. Ranges are short, and all as long as each other. */
function holdsRanges(sample: readonly string[]): boolean {
  const lengths = sample.flatMap((text) => {
    const [, date, start, end] = RANGE.exec(text) ?? [];
    if (date === undefined) return [];
    return date ? (clockMsOf(end!) - clockMsOf(start!) + DAY_MS) % DAY_MS : 0;
  });
  return lengths.length * 2 > sample.length && new Set(lengths).size === 1 && lengths[0]! <= LONGEST_RANGE_MS;
}

function rangeStart(text: string): string {
  const [, date, start, end] = RANGE.exec(text) ?? [];
  if (date === undefined) return text;
  // In "1-2pm" the start leaves its half of the day to the end.
  if (/m$/i.test(end!) && !/m$/i.test(start!)) return '';
  return date + withColon(start!);
}

function withColon(clock: string): string {
  return /^\d+$/.test(clock) ? `${clock}:00` : clock.replace('.', ':');
}

function clockMsOf(clock: string): number {
  return parseMoment(withColon(clock), 'day-first')?.wallMs ?? Number.NaN;
}
