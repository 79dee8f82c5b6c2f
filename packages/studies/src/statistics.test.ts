import { expect, test } from 'vitest';
import { estimate, studentT95 } from './statistics.ts';

test.each([
  [1, 12.706],
  [2, 4.303],
  [5, 2.571],
  [30, 2.042],
  [1000, 1.962],
])('t for %i degrees of freedom is the tabled %f', (degrees, t) => {
  expect(studentT95(degrees)).toBeCloseTo(t, 3);
});

test('an estimate is the mean and t times its standard error', () => {
  const { mean, ci95 } = estimate([1, 2, 6]);
  expect(mean).toBe(3);
  expect(ci95).toBeCloseTo(4.3027 * Math.sqrt(7 / 3), 3);
  expect(estimate([0.1, 0.1, 0.1])).toEqual({ mean: 0.1, ci95: 0 });
  expect(estimate([4])).toEqual({ mean: 4, ci95: null });
});
