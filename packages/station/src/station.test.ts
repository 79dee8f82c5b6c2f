import { expect, test } from 'vitest';
import { stationsOnBench, TWO_STATIONS } from '../../../test/support/bench-of-stations.ts';

const [A, B] = TWO_STATIONS;
const near = (...values) => values.map((value) => expect.closeTo(value, 5));
const iterates = (bench, id) =>
  bench
    .told('round')
    .filter(({ station }) => station === id)
    .map(({ load }) => load);
const settled = (options) => {
  const bench = stationsOnBench(TWO_STATIONS, options);
  bench.settle();
  return bench;
};

test('a clean run resends nothing, and both stop in the same round', () => {
  const bench = settled();
  expect(bench.sent.filter(({ resent }) => resent)).toEqual([]);
  expect(bench.stations.a.round).toBe(bench.stations.b.round);
});

test('whichever single message is lost, waiting gives the iterates of a clean run', () => {
  const clean = settled();
  for (let victim = 0; victim < clean.sent.length; victim++) {
    const bench = stationsOnBench(TWO_STATIONS);
    bench.drop = (letter) => letter === bench.sent[victim];
    bench.settle();
    expect(iterates(bench, 'a'), `message ${victim}`).toEqual(iterates(clean, 'a'));
    expect(bench.stations.b.settled).toBe(true);
  }
});

test('proceeding times out on the silent link, and goes on', () => {
  const bench = stationsOnBench(TWO_STATIONS, { onLoss: 'proceed' });
  bench.drop = ({ from, message }) => from === 'b' && message.sequence % 3 === 2;
  bench.settle();
  expect(bench.told('timeout')).toContainEqual(expect.objectContaining({ station: 'a', neighbours: ['b'] }));
  expect(bench.loads()).toEqual(near(50, 50));
});

test('the pace is the least time per round', () => {
  const bench = stationsOnBench(TWO_STATIONS, { paceMs: 100 });
  bench.step(1000);
  expect(bench.stations.a.round).toBe(10);
});

test('a settled link carries one heartbeat a second each way', () => {
  const bench = settled();
  bench.step(1000);
  const before = bench.sent.length;
  bench.step(10_000);
  expect(bench.sent.length - before).toBe(20);
  expect(bench.told('woke')).toEqual([]);
});

test('a station takes over from a dead neighbour, and hands back when it returns with no memory', () => {
  const bench = settled();
  const diedAtMs = bench.nowMs;
  delete bench.stations.b;
  bench.step(4000);
  expect(bench.told('down')[0].atMs - diedAtMs).toBeGreaterThanOrEqual(3000);
  expect(bench.loads()).toEqual([90]);
  bench.start(B);
  bench.settle();
  expect(bench.loads()).toEqual(near(50, 50));
});

test('a link that works one way is given up at both ends', () => {
  const bench = settled();
  bench.drop = ({ from }) => from === 'a';
  bench.step(5000);
  expect(bench.loads()).toEqual([90, 70]);
  expect([bench.stations.a.silentNeighbours(), bench.stations.b.silentNeighbours()]).toEqual([[], ['a']]);
});

test('a station that was itself paused does not take its neighbours for dead', () => {
  const bench = settled();
  bench.stations.a.tick(bench.nowMs + 60_000);
  expect(bench.told('down')).toEqual([]);
});

test('new demand wakes the stations, even when their seeds come at different times', () => {
  const bench = settled();
  const doubled = (slice) => ({ ...slice, buckets: [{ ...slice.buckets[0], demand: 120 }] });
  bench.stations.a.reseed(doubled(A), bench.nowMs);
  bench.step(2000);
  expect(bench.stations.a.settled).toBe(false);
  bench.stations.b.reseed(doubled(B), bench.nowMs);
  bench.settle();
  expect(bench.loads()).toEqual(near(80, 80));
});

test('stale, foreign and misshapen messages are named, and change nothing', () => {
  const bench = stationsOnBench(TWO_STATIONS);
  bench.step(5);
  const { message } = bench.sent.find(({ from }) => from === 'b');
  const receive = (changes) => bench.stations.a.receive({ ...message, ...changes }, bench.nowMs);
  expect(receive({})).toBe('stale');
  expect(receive({ attempt: 0, sequence: 99 })).toBe('stale');
  expect(receive({ attempt: 2 })).toBe('foreign');
  expect(receive({ from: 'stranger' })).toBe('foreign');
  expect(receive({ sequence: 99, round: 5, updates: [{ calm: 0, payload: [1, 2] }] })).toBe('undecodable');
  bench.settle();
  expect(iterates(bench, 'a')).toEqual(iterates(settled(), 'a'));
});

test('a link that one station drops and makes again still works', () => {
  const bench = settled();
  bench.stations.a.reseed({ ...A, buckets: [] }, bench.nowMs);
  bench.stations.a.reseed({ ...A, fixedLoad: 50 }, bench.nowMs);
  bench.step(100);
  expect(bench.loads()).toEqual(near(60, 60));
});
