/** One way to understand a column of times. */
export interface Reading {
  /** For the summary, such as `Unix times in seconds`. */
  name: string;
  /** The number of the step that a time falls into, or NaN. */
  stepOf(text: string, line: number): number;
  /** When a step starts, for people. */
  labelOf(step: number): string;
  /** Whether it found dates and times with no zone, which jump when the clocks change. */
  isWallClock?(): boolean;
}

/** The words of `--users-time-as`. */
export const TIME_FORMS = [
  'day-first',
  'month-first',
  'year-first',
  'steps',
  'milliseconds',
  'seconds',
  'minutes',
  'hours',
  'hhmm',
  'spreadsheet',
] as const;

export type TimeForm = (typeof TIME_FORMS)[number];

/** A column of times, as far as its first rows show it. */
export interface TimeColumn {
  /** The file and the column, for messages. */
  place: string;
  header: string;
  sample: string[];
  isInWorkbook: boolean;
  stepMs: number;
  form?: TimeForm;
}
