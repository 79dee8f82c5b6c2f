import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseCellNumber } from '../numbers.ts';
import { parseAngle, splitPair } from './angle.ts';
import { parseGridReference, parsePoint } from './geometry.ts';

const settings = { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 2000) };

// 48° 51' 36" is 48.86°.
test.each([
  ['48,86', 48.86],
  ['+48.86°', 48.86],
  ['4.886E+01', 48.86],
  ['\u221248.86', -48.86],
  ["-0°30'", -0.5],
  ['48 51 36', 48.86],
  ['48:51:36', 48.86],
  ['48°51\'36"N', 48.86, 'N'],
  ['48º 51′ 36,0″ S', 48.86, 'S'],
  ["48°51'36''w", 48.86, 'W'],
  ["N 48° 51.6'", 48.86, 'N'],
  ['48-51-36.0N', 48.86, 'N'],
  ['48d51m36s', 48.86],
  ['48d 51m 36s S', 48.86, 'S'],
  ['48 51 36 S', 48.86, 'S'],
  ['48E51\'36"', 48.86, 'E'],
  ['48E5136', 48.86, 'E'],
  ['48S513600', 48.86, 'S'],
  ['0485136E', 48.86, 'E'],
  ['48.86 Oeste', 48.86, 'W'],
  ['48.86 Ost', 48.86, 'E'],
  ['48.86 O', 48.86, 'O'],
])('%s is an angle', (text, degrees, hemisphere) => {
  expect(parseAngle(text)).toEqual({ degrees: expect.closeTo(degrees, 12), hemisphere });
});

test.each([
  '',
  'N',
  '#N/A',
  "48°61'",
  '48°51\'61"',
  "48.5°30'",
  '48°36"',
  '51\'36"',
  'N48S',
  '48.856.614',
  '0x1F',
  '48 m',
  '9.9e999',
  '48 N 5',
  '1 2 3 4',
])('%j is no angle', (text) => expect(parseAngle(text)).toBeUndefined());

test.each([
  ['48.86, 2.35', '48.86', '2.35'],
  ['(48.86 -2.35)', '48.86', '-2.35'],
  ['48,86, 2,35', '48,86', '2,35'],
  ['48,86 2,35', '48,86', '2,35'],
  ['48,86;2,35', '48,86', '2,35'],
  ['48°51\'36"N 2°21\'0"E', '48°51\'36"N', '2°21\'0"E'],
  ['N 48 51 E 2 21', 'N 48 51', 'E 2 21'],
])('%s is a pair', (text, ...halves) => expect(splitPair(text)).toEqual(halves));

test.each(['48,86,2', '48 51 2', '48.86'])('%s has no single cut', (text) => {
  expect(splitPair(text)).toBeUndefined();
});

test.each([
  ['1 234,5', 1234.5],
  ['1\u202f234', 1234],
  ['1.234.567,5', 1234567.5],
  ['1,234,567.5', 1234567.5],
  ["2'600'000", 2600000],
  ['12,34,567', 1234567],
  ['0,125', 0.125],
  ['1,500', 1500],
  ['1.500', 1.5],
  ['1,2,3', Number.NaN],
  ['1e999', Number.NaN],
  ['', Number.NaN],
])('%j is the number %d where the mark is a point', (text, value) => {
  expect(parseCellNumber(text, () => '.')).toBe(value);
});

test('grid references count from the corner of square SV', () => {
  expect(parseGridReference('SV 000 000')).toEqual(['0', '0']);
  expect(parseGridReference('TQ 30080 80950')).toEqual(['530080', '180950']);
  expect(parseGridReference('NN166712')).toEqual(['216600', '771200']);
});

test('any degrees, minutes and seconds read back', () => {
  const forms = fc.constantFrom('D°M\'S"H', 'H D M S', 'D:M:S H', 'DHM\'S"', 'D° M′ S″ H', 'D-M-SH');
  const readsBack = (D, M, tenths, H, form, mark) => {
    const parts = { D, M, H, S: (tenths / 10).toFixed(1).replace('.', mark) };
    const angle = parseAngle(form.replace(/[DMSH]/g, (part) => parts[part]));
    return angle?.hemisphere === H && Math.abs(angle.degrees * 36000 - (D * 36000 + M * 600 + tenths)) < 1e-6;
  };
  const [letters, marks] = [fc.constantFrom(...'NSEW'), fc.constantFrom('.', ',')];
  fc.assert(fc.property(fc.nat(180), fc.nat(59), fc.nat(599), letters, forms, marks, readsBack), settings);
});

test('any text gives finite numbers or nothing', () => {
  const piece = fc.constantFrom(...'0 1 48 59 999 . , - + ° \' " : N S E e O d m s ( ) POINT( ; / {'.split(' '), ' ');
  const text = fc.oneof(fc.string({ unit: piece, maxLength: 10 }), fc.string({ unit: 'binary' }));
  const isSound = (cell) =>
    Number.isFinite(parseAngle(cell)?.degrees ?? 0) &&
    Math.abs(parseCellNumber(cell, () => ',')) !== Infinity &&
    [splitPair(cell), parsePoint(cell), parseGridReference(cell)].every(
      (pair) => pair?.every(parseAngleOrNumber) ?? true,
    );
  const parseAngleOrNumber = (half) => parseAngle(half) || Number.isFinite(Number(half));
  fc.assert(fc.property(text, isSound), settings);
});
