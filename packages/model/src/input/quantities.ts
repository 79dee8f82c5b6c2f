import { InputError } from '../errors.ts';

const LEADING_NUMBER = /^[+-]?(?:\d+(?:_\d{3})*(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/i;
const LONGEST_TEXT_SHOWN = 60;
const UNITS: [RegExp, number][] = [
  [/^(?:[uµμ]s|microseconds?)$/i, 0.001],
  [/^(?:ms|msecs?|milliseconds?)$/i, 1],
  [/^(?:s|secs?|seconds?)$/i, 1000],
  [/^(?:m|mins?|minutes?)$/i, 60_000],
  [/^(?:h|hrs?|hours?)$/i, 3_600_000],
];

/** Users' text for a message: in quotes, cut short, and with its control characters spelt out. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > LONGEST_TEXT_SHOWN ? `${text.slice(0, LONGEST_TEXT_SHOWN)}…` : text);
}

/** The number that starts the text, NaN if none does, and whatever follows it. */
function split(text: string): { value: number; unit: string } {
  const trimmed = text.trim().replace('\u2212', '-');
  const digits = LEADING_NUMBER.exec(trimmed)?.[0];
  if (digits === undefined) return { value: Number.NaN, unit: trimmed };
  // Adding zero turns -0 into 0.
  return { value: Number(digits.replaceAll('_', '')) + 0, unit: trimmed.slice(digits.length).trimStart() };
}

function unreadable(text: string, what: string, advice = ''): InputError {
  const hint = /\d[, ]\d/.test(text) ? 'write a decimal point and no thousands separator' : advice;
  return new InputError(`${quoted(text)} is not ${what}${hint && `: ${hint}`}`);
}

/** Without the last bits that multiplying by a power of ten leaves. */
function rounded(value: number): number {
  return Number(value.toPrecision(15));
}

export function parseNumber(text: string): number {
  const { value, unit } = split(text);
  if (unit !== '' || !Number.isFinite(value)) throw unreadable(text, 'a number');
  return value;
}

/** `0.3` or `30%`. */
export function parseFraction(text: string): number {
  const { value, unit } = split(text);
  if (Number.isNaN(value) || (unit !== '' && unit !== '%'))
    throw unreadable(text, 'a share', 'write it like 30% or 0.3');
  if (unit === '' && value > 1 && value <= 100) {
    throw new InputError(`a bare ${value} is ambiguous: write ${value}% or ${rounded(value / 100)}`);
  }
  const fraction = unit === '%' ? rounded(value / 100) : value;
  if (value < 0 || fraction > 1) throw new InputError(`${quoted(text)} is not between 0 and 100%`);
  return fraction;
}

/** `50ms`, `1.5s`, `2min`, in milliseconds. Only zero may go without a unit. */
export function parseDurationMs(text: string): number {
  const { value, unit } = split(text);
  if (value < 0) throw new InputError(`${quoted(text)} is negative`);
  if (unit === '' && value === 0) return 0;
  if (unit === '' && Number.isFinite(value))
    throw new InputError(`${value} needs a unit: write ${value}ms or ${value}s`);
  const ms = rounded(value * (UNITS.find(([name]) => name.test(unit))?.[1] ?? Number.NaN));
  if (!Number.isFinite(ms)) throw unreadable(text, 'a duration', 'write it like 50ms, 2s or 1min');
  return ms;
}

/** The inverse of `parseDurationMs`. */
export function formatDuration(ms: number): string {
  return ms >= 1000 && ms % 10 === 0 ? `${ms / 1000}s` : `${ms}ms`;
}

/** The inverse of `parseFraction`. */
export function formatFraction(fraction: number): string {
  return `${rounded(fraction * 100)}%`;
}
