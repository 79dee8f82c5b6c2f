import { InputError, quoted } from '@faircell/model';
import { DAY_MS, type DateOrder, formatMoment, HOUR_MS, type Moment, parseMoment } from './moment.ts';
import type { Reading, TimeColumn } from './reading.ts';

const CLOCK = String.raw`\d\d?(?:[:.h]\d\d)?h?(?: ?[ap]m)?`;
const RANGE = new RegExp(`^((?:.* )?)(${CLOCK}) ?(?:[-–—]|to|bis) ?(${CLOCK})$`, 'i');
const SHORT_DATE = /(?<![\d:./-])\d\d?([-/. ])\d\d?\1\d{2,4}(?![\d:]?\d)/;
const LONGEST_RANGE_MS = 6 * HOUR_MS;

/** How dates and clock times may be read: both ways, unless it is settled whether the day or the month comes first. */
export function textReadings(column: TimeColumn): Reading[] {
  const { form, sample } = column;
  const parse = momentParser(holdsRanges(sample));
  const marks = sample.flatMap((text) => SHORT_DATE.exec(text)?.[1] ?? []);
  let orders: DateOrder[] = ['day-first', 'month-first'];
  if (form === 'day-first' || form === 'month-first' || form === 'year-first') orders = [form];
  // Nobody writes the month first with dots.
  else if (marks.length > 0 && marks.every((mark) => mark === '.')) orders = ['day-first'];
  return orders.map((order) =>
    readingOf(column, (text) => parse(text, order), `dates and clock times${marks.length > 0 ? `, ${order}` : ''}`),
  );
}

/** It remembers the last cell, which the other reading is about to ask for, and in a sorted file the next row too. */
function momentParser(hasRanges: boolean): (text: string, order: DateOrder) => Moment | undefined {
  const last = new Map<DateOrder, { text: string; moment?: Moment }>();
  return (text, given) => {
    const order = /^\d{4}/.test(text) ? 'year-first' : given;
    if (last.get(order)?.text !== text)
      last.set(order, { text, moment: parseMoment(hasRanges ? rangeStart(text) : text, order) });
    return last.get(order)!.moment;
  };
}

function readingOf({ place, stepMs }: TimeColumn, parse: (text: string) => Moment | undefined, name: string): Reading {
  let first: (Moment & { text: string }) | undefined;
  return {
    name,
    stepOf(text, line) {
      const moment = parse(text);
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
