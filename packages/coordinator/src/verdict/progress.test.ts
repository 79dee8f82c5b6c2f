import { DEFAULT_SETTINGS } from '@faircell/runs';
import { expect, test } from 'vitest';
import { Progress } from './progress.ts';

test('a slow part of the network is not stalled just because a quick part holds the highest round', () => {
  const progress = new Progress(0);
  for (let second = 0; second <= 600; second++) progress.note(1e-3, 1e-3, 107, 1000 + second, 1000 * second);
  expect(progress.hasStalled(DEFAULT_SETTINGS, [], 600_000)).toBe(false);
  expect(progress.hasStalled(DEFAULT_SETTINGS, [], 621_000)).toBe(true);
});
