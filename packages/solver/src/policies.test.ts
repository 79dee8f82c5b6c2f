import { inlineDocument, parseScenario, scenarioDocument } from '@faircell/model';
import { expect, test } from 'vitest';
import { comparePolicies } from './policies.ts';
import { solve } from './solve.ts';

const parse = (value) => parseScenario(inlineDocument(JSON.parse(JSON.stringify(value)), 'test'));
const loads = (scenario, policy, seed) => solve(scenario, { policy, seed }).stations.map(({ load }) => load);
const discs = (stations, more) =>
  parse({ window: { width: 1000, height: 1000 }, catalog: { files: 1 }, requests: 1e6, stations, ...more });
const big = { id: 'big', x: 500, y: 500, radius: 400, cache: ['f1'] };

test.each([0, 37, 90])('closest-available cuts a region at the bisector, at %i°', (degrees) => {
  const [x, y] = [Math.cos, Math.sin].map((part) => 500 + 100 * part((degrees * Math.PI) / 180));
  const [bigLoad, smallLoad] = loads(discs([big, { ...big, id: 'small', x, y, radius: 100 }]), 'closest-available');
  // The bisector lies half a radius from the small disc's centre, and cuts off a segment of 120°.
  const segment = (1e4 * ((2 * Math.PI) / 3 - Math.sqrt(3) / 2)) / 2;
  expect(Math.abs(smallLoad / (Math.PI * 1e4 - segment) - 1)).toBeLessThan(0.005);
  expect((bigLoad + smallLoad) / (Math.PI * 16e4)).toBeCloseTo(1, 3);
});

test('closest-available passes a closer station that lacks the file, and shares between stations on one mast', () => {
  const scenario = discs([big, { ...big, id: 'twin' }, { ...big, id: 'empty', x: 600, cache: [] }]);
  const [first, twin, empty] = loads(scenario, 'closest-available');
  expect(first / (Math.PI * 8e4)).toBeCloseTo(1, 3);
  expect([twin, empty]).toEqual([first, 0]);
});

test('closest-available follows users and hotspots, also after a reload and a change of demand', () => {
  const stations = [big, { ...big, id: 'east', x: 700 }];
  const users = [
    { x: 550, y: 500, weight: 3 },
    { x: 650, y: 500 },
  ];
  const hotspots = [{ x: 700, y: 600, radius: 20, share: '20%' }];
  const written = scenarioDocument(discs(stations, { users, hotspots }));
  written.regions[0].demand.f1 = 100;
  const [west, east] = loads(parse(written), 'closest-available');
  expect(west).toBeCloseTo(60, 4);
  expect(east).toBeCloseTo(40, 4);
});

test('closest-available follows the crowd at any moment', () => {
  const stations = [big, { ...big, id: 'east', x: 700 }];
  const frames = [{ at: '4s', requests: 300, users: [{ x: 650, y: 500 }] }];
  const scenario = discs(stations, { requests: 100, users: [{ x: 550, y: 500 }], frames });
  const { stations: answer } = solve(scenario, { policy: 'closest-available', atMs: 1000 });
  expect(answer.map(({ load }) => load)).toEqual([expect.closeTo(75, 9), expect.closeTo(75, 9)]);
});

test('closest-available splits a sliver evenly if no sample line crosses it, but no larger region', () => {
  const stations = [big, { ...big, id: 'far', x: 5000 }, { ...big, id: 'twin' }];
  const withSliver = (f1) =>
    parse({
      stations,
      regions: [
        { coveredBy: ['big', 'twin'], demand: { f1: 10_000 } },
        { coveredBy: ['big', 'far'], demand: { f1 } },
      ],
    });
  expect(loads(withSliver(2), 'closest-available')).toEqual([5001, 1, 5000]);
  expect(() => loads(withSliver(20), 'closest-available')).toThrow('no demand lies in regions[1]');
});

const explicit = {
  stations: ['a', 'b', 'c'].map((id) => ({ id, cache: ['f1', 'f2'], tier: id === 'a' ? 'macro' : 'small' })),
  regions: [{ coveredBy: ['a', 'b'], demand: { f1: 60, f2: 1 } }],
};

test('closest-available is refused or left out without positions, and with positions that contradict the regions', () => {
  const apart = explicit.stations.map((station, at) => ({ ...station, x: 1000 * at, y: 0, radius: 10 }));
  for (const [scenario, cause] of [
    [parse(explicit), 'station "a" has no x, y and radius'],
    [parse({ ...explicit, stations: apart }), 'no demand lies in regions[0]'],
  ]) {
    expect(() => loads(scenario, 'closest-available')).toThrow(cause);
    expect(comparePolicies(scenario, [1, 1, 0], 1).map(({ policy }) => policy)).toEqual(['fair', 'unsplittable']);
  }
});

test('unsplittable draws each region-file apart, with equal chances', () => {
  const counts = { 0: 0, 1: 0, 60: 0, 61: 0 };
  const scenario = parse(explicit);
  for (let seed = 0; seed < 1000; seed++) counts[loads(scenario, 'unsplittable', seed)[0]]++;
  expect(Object.keys(counts)).toHaveLength(4);
  // Four standard deviations of a binomial count.
  for (const count of Object.values(counts)) expect(Math.abs(count - 250)).toBeLessThan(55);
});

test('a summary gives the shares and the index of Jain', () => {
  expect(comparePolicies(parse(explicit), [30, 10, 0], 1)[0]).toEqual({
    policy: 'fair',
    leastShare: 0,
    greatestShare: 0.75,
    jainIndex: 1600 / 3000,
    tiers: [
      { tier: 'macro', share: 0.75 },
      { tier: 'small', share: 0.25 },
    ],
  });
});
