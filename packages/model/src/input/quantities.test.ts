import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../errors.ts';
import { formatDuration, formatFraction, parseDurationMs, parseFraction, parseNumber } from './quantities.ts';

const settings = { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 2000) };

test.each([
  [parseNumber, ' +1.5E3 ', 1500],
  [parseNumber, '\u22122', -2],
  [parseNumber, '10_000', 10000],
  [parseNumber, '-0', 0],
  [parseFraction, '30 %', 0.3],
  [parseFraction, '30\u00a0%', 0.3],
  [parseFraction, '0.7%', 0.007],
  [parseFraction, '-0%', 0],
  [parseDurationMs, '1.1 S', 1100],
  [parseDurationMs, '2 minutes', 120000],
  [parseDurationMs, '5\u00b5s', 0.005],
  [parseDurationMs, '5\u03bcs', 0.005],
  [parseDurationMs, '-0s', 0],
])('%o reads %j', (parse, text, value) => expect(parse(text)).toBe(value));

test.each([
  [parseNumber, '', 'not a number'],
  [parseNumber, '0x10', 'not a number'],
  [parseNumber, '1e999', 'not a number'],
  [parseNumber, '1,500', 'decimal point'],
  [parseFraction, '30', 'write 30% or 0.3'],
  [parseFraction, '0,3', 'decimal point'],
  [parseFraction, '-5e-324%', 'between 0 and 100%'],
  [parseDurationMs, '50', 'write 50ms or 50s'],
  [parseDurationMs, '1m30s', 'not a duration'],
  [parseDurationMs, '1.7976931348623157e308ms', 'not a duration'],
  [parseDurationMs, `1${' '.repeat(1e6)}1`, /^.{1,150}$/],
])('refusal %#', (parse, text, cause) => expect(() => parse(text)).toThrow(cause));

describe('fuzzed', () => {
  const piece = fc.constantFrom(...'0 1 9 00 308 324 . , _ e E - + % s ms h min \u2212 \u00a0'.split(' '), ' ');
  const text = fc.oneof(
    fc.string({ unit: piece, maxLength: 8 }),
    fc.string({ unit: 'binary' }),
    fc.tuple(fc.double(), piece).map((parts) => parts.join('')),
  );

  test.each([
    [parseNumber, -Number.MAX_VALUE, Number.MAX_VALUE],
    [parseFraction, 0, 1],
    [parseDurationMs, 0, Number.MAX_VALUE],
  ])('%o gives a value in range or an input error', (parse, least, most) => {
    const holds = (input) => {
      try {
        const value = parse(input);
        return value >= least && value <= most && !Object.is(value, -0);
      } catch (error) {
        return error instanceof InputError && !/NaN|Infinity/.test(error.message.replace(/".*"/s, ''));
      }
    };
    fc.assert(fc.property(text, holds), settings);
  });

  test('what is formatted reads back', () => {
    const readsBack = (n) =>
      parseDurationMs(formatDuration(n / 100)) === n / 100 && parseFraction(formatFraction(n / 1e9)) === n / 1e9;
    fc.assert(fc.property(fc.nat(1e9), readsBack), settings);
  });
});
