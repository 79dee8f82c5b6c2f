import { expect, test } from 'vitest';
import { chartsOf, MOST_SAMPLES, withSample } from './history.ts';

const shares = { atMs: 0, recent: {} };

test('a long history stays bounded, reaches back to its start, and keeps its rates', () => {
  let samples = [];
  for (let step = 0; step < 3 * MOST_SAMPLES; step++) {
    samples = withSample(samples, { timeMs: 200 * step, loadError: 1, sent: 20 * step, dropped: 6 * step, shares });
  }
  expect(samples.length).toBeLessThanOrEqual(MOST_SAMPLES);
  expect(samples[0].timeMs).toBe(0);
  const charts = chartsOf({ samples, trace: [], tracking: [], timeline: [] }, 0, samples.at(-1).timeMs);
  expect(new Set(charts.sentPerSecond.map(([, rate]) => rate))).toEqual(new Set([100]));
  expect(new Set(charts.droppedPerSecond.map(([, rate]) => rate))).toEqual(new Set([30]));
});

test('thinning keeps a single spike and the last value', () => {
  const trace = Array.from({ length: 4000 }, (_, round) => ({
    timeMs: round,
    round,
    loadError: round === 1234 ? 0.5 : 1 / (1e6 + round),
  }));
  const { loadError } = chartsOf({ samples: [], trace, tracking: [], timeline: [] }, 0, 3999);
  expect(loadError.length).toBeLessThanOrEqual(600);
  expect(loadError).toContainEqual([1234, 0.5]);
  expect(loadError.at(-1)).toEqual([3999, 1 / 1_003_999]);
});

test('samples continue the trace, and a span starts with the value that held then', () => {
  const trace = [
    { timeMs: 10, round: 1, loadError: 0.4 },
    { timeMs: 100, round: 2, loadError: 0.2 },
  ];
  const samples = [90, 150].map((timeMs) => ({ timeMs, loadError: 0.1, sent: 0, dropped: 0, shares }));
  expect(chartsOf({ samples, trace, tracking: [], timeline: [] }, 50, 200).loadError).toEqual([
    [50, 0.4],
    [100, 0.2],
    [150, 0.1],
  ]);
});

test('shares are drawn as means weighted by time, and samples continue them', () => {
  const tracking = [
    { timeMs: 0, durationMs: 50, misplaced: 0.4, unserved: 0 },
    { timeMs: 50, durationMs: 250, misplaced: 0, unserved: 0 },
  ];
  const samples = [250, 400].map((atMs) => ({
    timeMs: atMs,
    shares: { atMs, recent: { misplaced: 0.5, unserved: 0 } },
  }));
  const { misplaced, overload } = chartsOf({ samples, trace: [], tracking, timeline: [] }, 0, 500);
  expect(misplaced).toEqual([
    [0, 0.1],
    [200, 0.25],
  ]);
  expect(overload).toEqual([]);
});
