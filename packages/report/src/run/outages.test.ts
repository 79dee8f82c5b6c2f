import { expect, test } from 'vitest';
import { outagesOf } from './outages.ts';

const entry = (atMs, kind, phase, station) => ({ atMs, kind, phase, station, description: `${kind} ${station}` });

test('an outage lasts until its own end, until its station is back, or to the end of the run', () => {
  const timeline = [
    entry(0, 'loss', 'start'),
    entry(10, 'crash', 'start', 'a'),
    entry(20, 'crash', 'start', 'b'),
    entry(30, 'crash', 'end', 'a'),
    entry(40, 'partition', 'start'),
    entry(50, 'restart', 'start', 'b'),
    entry(60, 'partition', 'end'),
    entry(70, 'leave', 'start', 'a'),
    entry(80, 'restart', 'start', 'a'),
  ];
  expect(outagesOf(timeline, 100)).toEqual([
    { fromMs: 10, toMs: 30, station: 'a' },
    { fromMs: 20, toMs: 50, station: 'b' },
    { fromMs: 40, toMs: 60 },
    { fromMs: 70, toMs: 100, station: 'a' },
  ]);
});
