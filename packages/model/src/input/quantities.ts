import { InputError } from '../errors.ts';

const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
const PLAIN = new RegExp(`^${NUMBER}$`, 'i');
const WITH_UNIT = new RegExp(String.raw`^(${NUMBER})\s*(\D*)$`, 'i');
const UNIT_MS = new Map([
  ['us', 0.001],
  ['µs', 0.001],
  ['ms', 1],
  ['s', 1000],
  ['sec', 1000],
  ['m', 60_000],
  ['min', 60_000],
  ['h', 3_600_000],
]);

export function parseNumber(text: string): number {
  const value = PLAIN.test(text.trim()) ? Number(text) : Number.NaN;
  if (Number.isFinite(value)) return value;
  const hint = /\d,\d/.test(text) ? ': write a decimal point and no thousands separator' : '';
  throw new InputError(`"${text}" is not a number${hint}`);
}

/** `0.3` or `30%`. */
export function parseFraction(text: string): number {
  const [, digits, unit] = WITH_UNIT.exec(text.trim()) ?? [];
  if (digits === undefined || (unit !== '' && unit !== '%')) {
    throw new InputError(`"${text}" is not a share: write it like 30% or 0.3`);
  }
  const value = Number(digits);
  const hundredth = Number((value / 100).toPrecision(15));
  if (unit === '' && value > 1 && value <= 100) {
    throw new InputError(`a bare ${digits} is ambiguous: write ${digits}% or ${hundredth}`);
  }
  const fraction = unit === '%' ? hundredth : value;
  if (!(fraction >= 0 && fraction <= 1)) throw new InputError(`"${text}" is not between 0 and 100%`);
  return fraction;
}

/** `50ms`, `1.5s`, `2min`, in milliseconds. Only zero may go without a unit. */
export function parseDurationMs(text: string): number {
  const [, digits, unit = ''] = WITH_UNIT.exec(text.trim()) ?? [];
  const value = Number(digits);
  if (value < 0) throw new InputError(`"${text}" is negative`);
  if (unit === '' && value === 0) return 0;
  if (unit === '' && value > 0) throw new InputError(`${digits} needs a unit: write ${digits}ms or ${digits}s`);
  const ms = value * (UNIT_MS.get(unit.toLowerCase()) ?? Number.NaN);
  if (!Number.isFinite(ms)) throw new InputError(`"${text}" is not a duration: write it like 50ms, 2s or 1min`);
  return Number(ms.toPrecision(15));
}

/** The inverse of `parseDurationMs`. */
export function formatDuration(ms: number): string {
  return ms >= 1000 && ms % 10 === 0 ? `${ms / 1000}s` : `${ms}ms`;
}

/** The inverse of `parseFraction`. */
export function formatFraction(fraction: number): string {
  return `${Number((fraction * 100).toPrecision(15))}%`;
}
