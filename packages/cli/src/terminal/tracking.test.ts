import { expect, test } from 'vitest';
import { trackingTable } from './tracking.ts';

test('the method stands beside the even split, with the measures that the run has', () => {
  const unserved = { mean: 1e-17, worst: 0 };
  const even = { misplaced: { mean: 0.127, worst: 0.15 }, unserved };
  const tracking = { durationMs: 60_000, misplaced: { mean: 0.002, worst: 0.12 }, unserved, baselines: { even } };
  expect(trackingTable({ algorithm: '/methods/mine.mjs', tracking }).split('\n')).toEqual([
    'traffic over 60.000s: mean (worst)    misplaced  unserved',
    'mine.mjs                             0.2% (12%)   0% (0%)',
    'even split                          12.7% (15%)   0% (0%)',
  ]);
});
