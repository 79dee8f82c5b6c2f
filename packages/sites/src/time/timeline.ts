import { checkLimit, InputError, quoted } from '@faircell/model';
import type { ImportOptions } from '../options.ts';
import { isMostly } from '../position/sources.ts';
import { cellAt, columnNamed, labelOf, type Row, type Table, type Warn } from '../table/table.ts';
import { counted } from '../words.ts';
import { warnOfClockChanges, withEmptySteps } from './gaps.ts';
import { formatSpan, HOUR_MS, parseMoment } from './moment.ts';
import { numberIn, numberReading } from './number-readings.ts';
import type { Reading, TimeColumn } from './reading.ts';
import { textReadings } from './text-readings.ts';

/** The weight of each place, by its index. */
export type Weights = Map<number, number>;

export interface Step {
  atMs: number;
  weights: Weights;
}

/** The rows of one step, while it may still be open how times are read. */
interface Slot {
  /** Its step by each reading, or NaN. */
  steps: number[];
  weights: Weights;
  rows: number;
  /** Of its first row. */
  text: string;
  line: number;
}

/** Sorts rows into steps of time. */
export interface Timeline {
  columns: number[];
  /** The weights of a row's step, to add to. Undefined where its time cannot be read. */
  weightsAt(row: Row): Weights | undefined;
  /** The steps in their order, the earliest at time 0. */
  finish(warn: Warn): { steps: Step[]; description?: string };
}

/** More unreadable times than this are no stray typing errors. */
const MOST_UNREADABLE = 0.2;
const FEWER_FRAMES = 'give a longer --step, or pick a part with --users-where';
const EXAMPLES = 'write times like 2024-02-14 08:30 or 08:30, or as Unix times';

export function timelineOf(table: Table, options: ImportOptions, warn: Warn): Timeline {
  if (options.usersTime !== undefined) return new TimedRows(table, options, warn);
  const weights: Weights = new Map();
  return { columns: [], weightsAt: () => weights, finish: () => ({ steps: [{ atMs: 0, weights }] }) };
}

class TimedRows implements Timeline {
  readonly columns: number[];
  private readonly label: string;
  private readonly column: TimeColumn;
  private readonly emptySteps: ImportOptions['emptySteps'];
  private readonly readings: Reading[];
  private readonly slots = new Map<string, Slot>();
  private readonly unreadable = { rows: 0, example: '' };

  constructor(table: Table, { usersTime = '', usersTimeAs, step = HOUR_MS, emptySteps }: ImportOptions, warn: Warn) {
    const names = table.header.includes(usersTime) ? [usersTime] : usersTime.split('+');
    this.columns = names.map((name) => columnNamed(table, name.trim(), '--users-time'));
    this.label = this.columns.map((column) => labelOf(table, column)).join(' + ');
    this.emptySteps = emptySteps;
    this.column = {
      place: `${table.name}: ${this.label}`,
      header: table.header[this.columns[0]!] ?? '',
      sample: table.sample.map((row) => this.textOf(row)).filter(Boolean),
      isInWorkbook: table.unit === 'row',
      stepMs: step,
      form: usersTimeAs,
    };
    this.readings = readingsOf(this.column, warn);
  }

  weightsAt(row: Row): Weights | undefined {
    const text = this.textOf(row);
    const steps = this.readings.map((reading) => reading.stepOf(text, row.line));
    if (steps.every(Number.isNaN)) {
      if (text) this.unreadable.rows++;
      this.unreadable.example ||= text;
      return undefined;
    }
    const key = steps.join();
    if (!this.slots.has(key)) this.slots.set(key, { steps, weights: new Map(), rows: 0, text, line: row.line });
    checkLimit('frames', this.slots.size - 1, this.column.place, FEWER_FRAMES);
    const slot = this.slots.get(key)!;
    slot.rows++;
    return slot.weights;
  }

  finish(warn: Warn): { steps: Step[]; description: string } {
    const { place, stepMs } = this.column;
    const slots = [...this.slots.values()];
    const rows = slots.reduce((sum, slot) => sum + slot.rows, this.unreadable.rows);
    if (this.unreadable.rows > MOST_UNREADABLE * rows) {
      const example = quoted(this.unreadable.example);
      throw new InputError(
        `${place}: cannot read ${counted(this.unreadable.rows, 'time')} such as ${example}: ${EXAMPLES}`,
      );
    }
    if (slots.length === 0) return { steps: [], description: this.label };
    const { index, isCertain } = this.chooseReading(slots);
    const reading = this.readings[index]!;
    const filled = mergedBy(slots, index);
    const [first, last] = [filled[0]!.step, filled.at(-1)!.step];
    if (filled.length === 1) warn(`${place}: all rows fall into one step of ${formatSpan(stepMs)}: see --step`);
    warnOfClockChanges(filled, reading, this.column, warn);
    const steps = withEmptySteps(filled, reading, this.column, this.emptySteps, warn);
    checkLimit('frames', steps.length - 1, place, FEWER_FRAMES);
    const span = `${counted(last - first + 1, 'step')} of ${formatSpan(stepMs)}`;
    const how = isCertain
      ? `as ${reading.name}; ${span} from ${reading.labelOf(first)} to ${reading.labelOf(last)}`
      : `the same with the day or the month first; ${span}`;
    return {
      steps: steps.map(({ step, weights }) => ({ atMs: (step - first) * stepMs, weights })),
      description: `${this.label}, ${how}`,
    };
  }

  /** A date's column may carry a midnight that means nothing beside a column of clock times. */
  private textOf({ cells }: Row): string {
    const parts = this.columns.map((column) => cellAt(cells, column));
    if (parts.length === 1 || parts.includes('')) return parts.length === 1 ? parts[0]! : '';
    return [parts[0]!.replace(/[ T]0?0:00(?::00(?:\.0+)?)?$/, ''), ...parts.slice(1)].join(' ');
  }

  /** The whole file decides between day first and month first: a sorted one may show no 13th for long. */
  private chooseReading(slots: readonly Slot[]): { index: number; isCertain: boolean } {
    const { place } = this.column;
    const refuting = this.readings.map((_, index) => slots.find(({ steps }) => Number.isNaN(steps[index])));
    const left = [...refuting.keys()].filter((index) => !refuting[index]);
    if (left.length === 1) return { index: left[0]!, isCertain: true };
    if (left.length === 0) {
      const [month, day] = refuting.map((slot) => `${quoted(slot!.text)} in row ${slot!.line}`);
      throw new InputError(`${place}: ${day} has the day first, and ${month} the month`);
    }
    const shiftOf = ({ steps }: Slot): number => steps[0]! - steps[1]!;
    if (slots.every((slot) => shiftOf(slot) === shiftOf(slots[0]!)))
      return { index: 0, isCertain: shiftOf(slots[0]!) === 0 };
    const { text } = slots.find(shiftOf)!;
    throw new InputError(
      `${place}: nothing says whether ${quoted(text)} has the day or the month first: give --users-time-as day-first or month-first`,
    );
  }
}

function readingsOf(column: TimeColumn, warn: Warn): Reading[] {
  const { sample, place, form } = column;
  if (sample.length === 0) throw new InputError(`${place} is empty`);
  const isCompactDate = (text: string): boolean =>
    /^(?:199|20\d)\d{5,11}$/.test(text) && !!parseMoment(text, 'day-first');
  if (!sample.every(isCompactDate) && isMostly(sample, (text) => !Number.isNaN(numberIn(text)))) {
    return [numberReading(column, warn)];
  }
  if (form && !form.endsWith('-first')) {
    throw new InputError(`${place}: --users-time-as ${form} is for numbers, and this holds ${quoted(sample[0]!)}`);
  }
  return textReadings(column);
}

export interface FilledStep {
  step: number;
  weights: Weights;
  rows: number;
}

/** The steps that have rows by one reading, in their order. */
function mergedBy(slots: readonly Slot[], reading: number): FilledStep[] {
  const merged: FilledStep[] = [];
  for (const { steps, weights, rows } of slots.toSorted((a, b) => a.steps[reading]! - b.steps[reading]!)) {
    const last = merged.at(-1);
    if (last && last.step === steps[reading]) {
      last.rows += rows;
      for (const [place, weight] of weights) last.weights.set(place, (last.weights.get(place) ?? 0) + weight);
    } else merged.push({ step: steps[reading]!, weights, rows });
  }
  return merged;
}
