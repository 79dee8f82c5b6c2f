import { expect, test } from 'vitest';
import { curveOf, curvesOf } from './curves.ts';

/** A run whose round r comes at 10·r ms, after 100·r bytes. */
const run = (outcome, ...errors) => ({
  outcome,
  measures: {},
  curve: errors.map((error, round) => [round, 10 * round, 100 * round, error]),
});

test('a band has the least, the median and the greatest error, and a run that converged stays where it ended', () => {
  const { round, bytes, ends } = curvesOf([
    run('converged', 1, 1e-9),
    run('converged', 1, 0.1, 1e-7),
    run('converged', 1, 0.5, 1e-8),
  ]);
  expect(round).toEqual([
    { x: 0, least: 1, median: 1, greatest: 1 },
    { x: 1, least: 1e-9, median: 0.1, greatest: 0.5 },
    { x: 2, least: 1e-9, median: 1e-8, greatest: 1e-7 },
  ]);
  expect([bytes.map(({ x }) => x), ends]).toEqual([[0, 100, 200], []]);
});

test('a band ends where a run was cut off, since nothing is known of it later', () => {
  const { timeMs, ends } = curvesOf([run('cut-off', 1, 0.4), run('converged', 1, 0.2, 1e-7)]);
  expect(timeMs.at(-1)).toEqual({ x: 10, least: 0.2, median: expect.closeTo(0.3), greatest: 0.4 });
  expect(ends).toEqual([{ outcome: 'cut-off', round: 1, timeMs: 10, bytes: 100, loadError: 0.4 }]);
});

test('a long trace is thinned, and keeps the jump of an outage and the calm before it', () => {
  const falling = (fromMs, fromRound) =>
    Array.from({ length: 2000 }, (_, at) => ({ timeMs: fromMs + at, round: fromRound + at, loadError: 0.99 ** at }));
  const curve = curveOf([...falling(0, 0), ...falling(60_000, 2000)]);
  expect(curve.length).toBeLessThanOrEqual(300);
  const { timeMs } = curvesOf([{ outcome: 'converged', measures: {}, curve }]);
  const jump = timeMs.findIndex(({ x }) => x === 60_000);
  expect(timeMs[jump].median).toBe(1);
  expect(timeMs[jump - 1].median).toBeLessThan(2 * 0.99 ** 1999);
});
