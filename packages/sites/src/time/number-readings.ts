import { InputError, quoted } from '@faircell/model';
import { parseCellNumber } from '../numbers.ts';
import { quantile } from '../position/plane.ts';
import type { Warn } from '../table/table.ts';
import { wordsOf } from '../words.ts';
import { DAY_MS, formatMoment, formatSpan, HOUR_MS, MINUTE_MS, SECOND_MS, sinceMidnight } from './moment.ts';
import type { Reading, TimeColumn, TimeForm } from './reading.ts';

type Unit = keyof typeof UNITS;

const UNITS = {
  milliseconds: { ms: 1, words: /^(?:ms|millis|milliseconds?)$/ },
  seconds: { ms: SECOND_MS, words: /^(?:s|secs?|seconds?|sekunden?)$/ },
  minutes: { ms: MINUTE_MS, words: /^(?:mins?|minutes?|minuten)$/ },
  hours: { ms: HOUR_MS, words: /^(?:h|hrs?|hours?|stunden?|heures?|horas?)$/ },
};
/** How many of each make a second. */
const UNIX_UNITS = { seconds: 1, milliseconds: 1e3, microseconds: 1e6, nanoseconds: 1e9 };
/** From 1973 to 2286. */
const UNIX_SECONDS = { least: 1e8, most: 1e10 };
/** Spreadsheets count days from 30 December 1899. These are 1970 and 2100. */
const SPREADSHEET_DAYS = { least: 25_569, most: 73_051 };
const MOST_COUNTED_STEPS = 20_000;

export function numberIn(text: string): number {
  return parseCellNumber(text, () => (text.includes(',') && !text.includes('.') ? ',' : '.'));
}

/** How a column of plain numbers is read. Where it could mean several things, the error names them. */
export function numberReading(column: TimeColumn, warn: Warn): Reading {
  const { place, stepMs } = column;
  const texts = column.sample.filter((text) => !Number.isNaN(numberIn(text)));
  const median = quantile(texts.map(numberIn), 0.5);
  const unix = Object.entries(UNIX_UNITS).find(([, perSecond]) => isWithin(median / perSecond, UNIX_SECONDS));
  if (unix && texts.every((text) => /^\d[.,]\d{1,5}e/i.test(text))) {
    throw new InputError(`${place}: ${quoted(texts[0]!)} has lost its last digits: save the column as whole numbers`);
  }
  if (unix && column.form === undefined) {
    const toMs = (number: number): number =>
      isWithin(number / unix[1], UNIX_SECONDS) ? (number / unix[1]) * SECOND_MS : Number.NaN;
    return inSteps(`Unix times in ${unix[0]}`, stepMs, toMs, (ms) => `${formatMoment(ms, true)} UTC`);
  }
  const form = column.form ?? formOf({ ...column, sample: texts }, warn);
  if (form === 'spreadsheet') return spreadsheetReading(texts, stepMs);
  if (form === 'hhmm') {
    // 830 and 8.30 are both half past eight.
    const scale = texts.some((text) => /[.,]/.test(text)) ? 100 : 1;
    const toMs = (number: number): number => {
      const digits = Math.round(number * scale);
      return sinceMidnight(Math.floor(digits / 100), digits % 100);
    };
    return inSteps('clock times', stepMs, toMs, (ms) => formatMoment(ms, false));
  }
  if (form in UNITS) return inSteps(form, stepMs, (number) => number * UNITS[form as Unit].ms, formatSpan);
  if (form !== 'steps') throw new InputError(`${place}: --users-time-as ${form} is for dates, and this holds numbers`);
  const stepOf = (text: string): number => (Number.isSafeInteger(numberIn(text)) ? numberIn(text) : Number.NaN);
  return { name: 'numbers that count steps', stepOf, labelOf: String };
}

function formOf({ place, header, sample, isInWorkbook, stepMs }: TimeColumn, warn: Warn): TimeForm {
  const numbers = sample.map(numberIn);
  const words = wordsOf(header);
  const unit = (Object.keys(UNITS) as Unit[]).find((name) => words.some((word) => UNITS[name].words.test(word)));
  const areWhole = numbers.every(Number.isInteger);
  const most = Math.max(...numbers);
  const ask = (...forms: TimeForm[]): never => {
    const example = sample[numbers.indexOf(most)]!;
    throw new InputError(
      `${place}: ${quoted(example)} can mean several times: give --users-time-as ${forms.join(' or ')}`,
    );
  };

  if (numbers.every((number) => isWithin(number, SPREADSHEET_DAYS))) {
    const namesDates = words.some((word) => /^(?:date|datetime|day|datum|fecha)$/.test(word));
    if (!unit && (namesDates || (isInWorkbook && !areWhole))) return 'spreadsheet';
    return unit ?? ask('spreadsheet', 'seconds', 'steps');
  }
  if (!areWhole) {
    if (most <= 1) return isInWorkbook ? 'spreadsheet' : ask('spreadsheet', unit ?? 'hours');
    const mayBeClock = most <= 24 && sample.every((text) => /^\d+(?:[.,](?:[0-5]\d|3))?$/.test(text));
    if (mayBeClock) return ask('hhmm', unit ?? 'hours');
    return unit ?? ask('hours', 'minutes', 'seconds');
  }
  if (sample.every((text) => /^[0-2]\d[0-5]\d$/.test(text)) && sample.some((text) => text[0] === '0')) {
    if (most >= 100 || numbers.every((number) => number % 5 === 0)) return 'hhmm';
  }
  const perStep = unit ? stepMs / UNITS[unit].ms : 1;
  // Minutes 0, 15 and 30 with steps of 15 minutes.
  if (unit && perStep > 1 && most > 0 && numbers.every((number) => number % perStep === 0)) return unit;
  if (most >= 100 && most <= 2400 && numbers.every((number) => number % 100 < 60 && number % 5 === 0)) {
    return ask('hhmm', 'steps');
  }
  if (most > MOST_COUNTED_STEPS) return unit ?? ask('seconds', 'milliseconds', 'steps');
  if (perStep !== 1) {
    warn(
      `${place}: each number counts one step of ${formatSpan(stepMs)}: if they are ${unit}, give --users-time-as ${unit}`,
    );
  }
  return 'steps';
}

function spreadsheetReading(texts: readonly string[], stepMs: number): Reading {
  // Two o'clock is 0.0833, a little before it. Half of the last digit brings it into its step.
  const decimals = Math.max(...texts.map((text) => /[.,](\d+)$/.exec(text)?.[1]?.length ?? 0));
  const roundingMs = Math.max(1, decimals >= 3 ? DAY_MS / 10 ** decimals / 2 : 0);
  const hasDates = texts.some((text) => numberIn(text) > 2);
  const toMs = (days: number): number => (days - SPREADSHEET_DAYS.least) * DAY_MS + roundingMs;
  const reading = inSteps("a spreadsheet's dates and times", stepMs, toMs, (ms) => formatMoment(ms, hasDates));
  return { ...reading, isWallClock: () => hasDates };
}

function inSteps(
  name: string,
  stepMs: number,
  toMs: (number: number) => number,
  label: (ms: number) => string,
): Reading {
  return {
    name,
    stepOf(text) {
      // To the microsecond, so that 4.1 hours are not a hair short of their minute.
      const ms = Math.round(toMs(numberIn(text)) * 1000) / 1000;
      return Math.abs(ms) < UNIX_SECONDS.most * SECOND_MS ? Math.floor(ms / stepMs) : Number.NaN;
    },
    labelOf: (step) => label(step * stepMs),
  };
}

function isWithin(number: number, { least, most }: { least: number; most: number }): boolean {
  return number >= least && number < most;
}
