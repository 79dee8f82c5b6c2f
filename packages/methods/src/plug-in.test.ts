import { expect, test } from 'vitest';
import { stationsOnBench, TWO_STATIONS } from '../../../test/support/bench-of-stations.ts';
import { startContext } from './start-context.ts';

const firstRounds = (algorithm, settings = {}, stations = TWO_STATIONS) =>
  stationsOnBench(stations, { algorithm, ...settings }).step(3);

test('random numbers depend on the seed and the station, and on nothing else', () => {
  const draw = (id, seed) => startContext(id, seed).random();
  expect(draw('a', 1)).toBe(draw('a', 1));
  expect(new Set([draw('a', 1), draw('b', 1), draw('a', 2)]).size).toBe(3);
});

test("each station gets the parameters, and cannot change another's", () => {
  const seen = [];
  const start = ({ params }) => {
    seen.push(params.step++);
    return () => {};
  };
  firstRounds({ valuesPerShare: 0, start }, { params: { step: 5 } });
  expect(seen).toEqual([5, 5]);
});

test('what a plug-in says to all is heard by each other holder', () => {
  const heard = {};
  const start = () => (station) => {
    const [{ say, shares }] = station.buckets;
    say[0] = station.fixedLoad;
    heard[station.id] = shares[0].heard;
  };
  firstRounds({ valuesPerShare: 1, speaksToAll: true, start });
  expect(heard).toEqual({ a: [10], b: [30] });
});

test('a plug-in may reorder its lists without words going to the wrong holder', () => {
  const ids = ['a', 'b', 'c'];
  const stations = ids.map((id, at) => {
    const buckets = [{ others: ids.filter((other) => other !== id), demand: 60 }];
    return { ...TWO_STATIONS[0], id, fixedLoad: 10 * at, buckets };
  });
  const heard = new Set();
  const start = () => (station) => {
    for (const share of station.buckets[0].shares.reverse()) {
      share.say[0] = ids.indexOf(share.neighbour.id);
      if (share.heard) heard.add(`${station.id}${share.heard[0]}`);
    }
  };
  firstRounds({ valuesPerShare: 1, start }, {}, stations);
  expect([...heard].sort()).toEqual(['a0', 'b1', 'c2']);
});

test.each([
  ['an amount is the text "5"', () => (station) => Object.assign(station.buckets[0], { amount: '5' })],
  ['an amount is null', () => (station) => Object.assign(station.buckets[0], { amount: null })],
  ['it says undefined', () => (station) => station.buckets[0].shares[0].say.fill(undefined)],
  ['it says 2 values, but valuesPerShare is 1', () => (station) => station.buckets[0].shares[0].say.push(1)],
  ['a round must not be asynchronous', () => async () => {}],
  ['start() must return a function', () => {}],
])('a mistake is named: %s', (cause, start) => {
  expect(() => firstRounds({ valuesPerShare: 1, start })).toThrow(`in round 1: ${cause}`);
});
