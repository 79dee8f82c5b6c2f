import { METHOD_NAMES } from '@faircell/methods';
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

test('new demand is no fault, even when the stations get it at different times', () => {
  const bench = settled();
  const doubled = (station) => ({ ...station, buckets: [{ ...station.buckets[0], demand: 120 }] });
  bench.assign(doubled(A));
  bench.step(2000);
  bench.assign(doubled(B));
  bench.settle();
  expect(bench.loads()).toEqual(near(80, 80));
  expect(bench.sent.filter(({ resent }) => resent)).toEqual([]);
});

test.each(METHOD_NAMES)(
  '%s computes rounds while demand changes every 20 ms, and one station hears 25 ms late',
  (algorithm) => {
    const bench = stationsOnBench(TWO_STATIONS, { algorithm, params: { rho: 0.004, alpha: 0.5, epsilon: 5 } });
    const at = (station, change) => ({ ...station, buckets: [{ ...station.buckets[0], demand: 60 + change }] });
    for (let ms = 0; ms <= 425; ms++) {
      if (ms % 20 === 0 && ms <= 400) bench.assign(at(A, ms / 20));
      if (ms % 20 === 5 && ms >= 25) bench.assign(at(B, (ms - 25) / 20));
      bench.step();
    }
    expect(bench.stations.a.round).toBeGreaterThan(100);
    bench.settle();
    expect(bench.loads()).toEqual(near(60, 60));
    expect(bench.sent.filter(({ resent }) => resent)).toEqual([]);
    expect(bench.told('timeout')).toEqual([]);
  },
);

test('a new topology is no fault either, whichever end gets it first', () => {
  const third = { ...B, id: 'c', buckets: [{ others: ['a', 'b'], demand: 20 }] };
  const withThird = (station) => ({
    ...station,
    buckets: [...station.buckets, { others: [...station.buckets[0].others, 'c'], demand: 20 }],
  });
  const bench = settled();
  bench.assign(withThird(A));
  bench.step(200);
  bench.assign(withThird(B));
  bench.start(third);
  bench.settle();
  expect(bench.loads()).toEqual(near(50, 50, 30));
  expect(bench.sent.filter(({ resent }) => resent)).toEqual([]);
});

test('a station follows its schedule, rests while it is flat, and is settled only after its end', () => {
  const timesMs = [0, 1000, 2000];
  const moving = (station) => ({ ...station, timesMs, buckets: [{ ...station.buckets[0], demand: [60, 60, 160] }] });
  const bench = stationsOnBench(TWO_STATIONS.map(moving));
  bench.step(999);
  expect(bench.told('settled')).toHaveLength(2);
  expect(bench.stations.a.settled).toBe(false);
  bench.step(501);
  expect(bench.stations.a.table.demand[0]).toBe(110);
  expect(bench.loads()).toEqual([expect.closeTo(75, 0), expect.closeTo(75, 0)]);
  bench.settle();
  expect(bench.loads()).toEqual(near(100, 100));
});

test.each(METHOD_NAMES)(
  'under %s, all demand may fall to zero and return, at each station by its own clock',
  (algorithm) => {
    const utility = { kind: 'soft-limit', limit: 100, weight: 1 };
    const dipping = (station, lateMs) => ({
      ...station,
      utility,
      timesMs: [0, 100 + lateMs, 300 + lateMs, 400 + lateMs],
      fixedLoad: [station.fixedLoad, 0, 0, station.fixedLoad],
      buckets: [{ ...station.buckets[0], demand: [60, 0, 0, 60] }],
    });
    const params = { rho: 0.1, alpha: 0.5, epsilon: 5 };
    const bench = stationsOnBench([dipping(A, 0), dipping(B, 50)], { algorithm, params });
    bench.step(200);
    expect(bench.loads()).toEqual([0, 0]);
    bench.settle();
    expect(bench.loads()).toEqual(near(50, 50));
  },
);

test('a station with no neighbour follows its demand too', () => {
  const bench = stationsOnBench([{ ...A, buckets: [], timesMs: [0, 1000], fixedLoad: [30, 130] }]);
  bench.step(500);
  expect(bench.loads()).toEqual([80]);
  bench.settle();
  expect(bench.loads()).toEqual([130]);
});

test('at the most rounds a station stops, and does not call that settled', () => {
  const bench = stationsOnBench(TWO_STATIONS, { maxRounds: 3 });
  bench.step(5000);
  expect(Object.values(bench.stations).map(({ round, settled }) => [round, settled])).toEqual([
    [3, false],
    [3, false],
  ]);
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
  expect(receive({ sequence: 99, round: 5, latest: { ...message.latest, rows: [0, 1] } })).toBe('undecodable');
  bench.settle();
  expect(iterates(bench, 'a')).toEqual(iterates(settled(), 'a'));
});

test('a link that one station drops and makes again still works', () => {
  const bench = settled();
  bench.assign({ ...A, buckets: [] });
  bench.assign({ ...A, fixedLoad: 50 });
  bench.step(100);
  expect(bench.loads()).toEqual(near(60, 60));
});
