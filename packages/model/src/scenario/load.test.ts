import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { bucketsOf } from '../demand/buckets.ts';
import { totalDemand } from '../demand/summary.ts';
import { InputError } from '../errors.ts';
import { textDocument } from '../input/document.ts';
import { scenarioDocument } from './document.ts';
import { isDrawn, loadScenario, parseScenario } from './load.ts';
import { withValues } from './override.ts';

const documentOf = (text) => textDocument(text, 's.yaml');
const parse = (text) => parseScenario(documentOf(text));
const SETTING = 'window: {width: 1000, height: 1000}\ncatalog: {files: 3, zipf: 1}\nrequests: 1100\n';
const station = (more) => `${SETTING}stations:\n  - {id: a, x: 500, y: 500, ${more}}\n`;
const ONE = station('radius: 5000, cache: [f1]');

test('requests follow the law of Zipf, or the listed weights', () => {
  const demand = (text) =>
    Object.entries(scenarioDocument(parse(text)).regions[0].demand).map(
      ([file, amount]) => `${file} ${amount.toFixed(6)}`,
    );
  expect(demand(ONE)).toEqual(['f1 600.000000', 'f2 300.000000', 'f3 200.000000']);
  expect(demand(ONE.replace('files: 3, zipf: 1', 'popularity: {f1: 1, __proto__: 10}'))).toEqual([
    'f1 100.000000',
    '__proto__ 1000.000000',
  ]);
});

test('uncovered demand is a region with no stations', () => {
  const scenario = parse(station('radius: 100, cache: [f1]'));
  expect(scenario.regions.map(({ coveredBy }) => coveredBy)).toEqual([['a'], []]);
  expect(scenarioDocument(scenario).regions[1].demand.f1).toBeCloseTo(600 * (1 - Math.PI / 100), 5);
  expect(totalDemand(scenario)).toBeCloseTo(1100, 9);
});

test('the number of stations is Poisson, and places and caches are uniform', () => {
  const networks = Array.from({ length: 400 }, (_, seed) =>
    parse(`${SETTING}seed: ${seed}\nsamples: 1\ntiers: [{density: 30, radius: 5, caches: [[f1], [f2]]}]`),
  );
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  const counts = networks.map(({ stations }) => stations.length);
  const stations = networks.flatMap((network) => network.stations);
  // Each bound is four standard errors.
  expect(Math.abs(mean(counts) - 30)).toBeLessThan(1.1);
  expect(Math.abs(mean(counts.map((count) => (count - 30) ** 2)) - 30)).toBeLessThan(8.6);
  expect(Math.abs(mean(stations.map(({ x, y }) => Number(x < 500 && y > 500))) - 0.25)).toBeLessThan(0.016);
  expect(Math.abs(mean(stations.map(({ cache }) => Number(cache[0] === 'f1'))) - 0.5)).toBeLessThan(0.019);
});

test.each([
  ['popularity', 6 / 11],
  ['uniform', 1 / 3],
  ['most-popular', 1],
])('a cache drawn by %s holds f1 with chance %f', (by, chance) => {
  const { stations } = parse(`${SETTING}samples: 1\ntiers: [{density: 4000, radius: 1, draw: {files: 1, by: ${by}}}]`);
  const holding = stations.filter(({ cache }) => cache.join() === 'f1');
  expect(Math.abs(holding.length / stations.length - chance)).toBeLessThan(0.032);
});

test('a tier hands its name, radius and utility to its stations, and the explicit form loads again unchanged', () => {
  const scenario = parse(`hotspots: [{x: 9, y: 9, radius: 300, share: 30%}]
tiers: [{name: macro, density: 2, radius: 400, cache: [f1], utility: {kind: log, weight: 3}}]`);
  expect(scenario.stations[0]).toMatchObject({ id: 'macro-01', tier: 'macro', radius: 400, utility: { weight: 3 } });
  const written = scenarioDocument(scenario);
  expect(scenarioDocument(parse(JSON.stringify(written)))).toEqual(written);
});

test('the order of the stations does not change the regions', () => {
  const lines = ['a, x: 400, y: 450', 'b, x: 520, y: 500', 'c, x: 480, y: 610'].map(
    (part) => `  - {id: ${part}, radius: 150, cache: []}\n`,
  );
  const regions = (list) =>
    new Map(
      scenarioDocument(parse(`${SETTING}stations:\n${list.join('')}`)).regions.map((r) => [
        r.coveredBy.sort().join(),
        r.demand,
      ]),
    );
  expect(regions(lines.toReversed())).toEqual(regions(lines));
});

test('the testbed has twelve stations that shared demand joins into one network', () => {
  const scenario = loadScenario(fileURLToPath(new URL('../../../../deploy/scenarios/testbed.yaml', import.meta.url)));
  const buckets = bucketsOf(scenario);
  const reached = new Set([0]);
  for (const at of reached) {
    for (const holder of buckets.flatMap(({ holders }) => (holders.includes(at) ? holders : []))) reached.add(holder);
  }
  expect([scenario.stations.length, reached.size]).toEqual([12, 12]);
});

test.each([
  [station('radius: 5, cache: [f4]'), 's.yaml:5:48: stations[0].cache[0]: "f4" is not in the catalog'],
  [
    'catalog: {files: 2}\nstations: [{id: a, cache: [F1]}]\nregions: [{coveredBy: [a], requests: 1}]',
    'stations[0].cache[0]: "F1" is not in the catalog (f1, f2); did you mean "f1"?',
  ],
  [station('radius: 5'), 'stations[0].cache: is missing'],
  [station('cache: []'), 'stations[0].radius: is missing'],
  [station('radius: 5, cache: [], draw: {files: 1}'), 'give only one of'],
  [station('radius: 5, draw: {files: 4}'), 'the catalog has only 3 files'],
  [station('radius: 1e200, cache: []'), 'is too large'],
  [`${ONE}regions: []`, 'is explicit, and takes no "requests"'],
  [`${ONE}users: []`, 'users: needs at least one user'],
  [`${ONE}hotspots: [{x: -9, y: 0, radius: 5, share: 1%}]`, 'hotspots[0]: lies outside the window'],
  [`${ONE}hotspots: [{x: 0, y: 0, radius: 5, share: 60%}, {x: 0, y: 0, radius: 5, share: 60%}]`, 'more than 100%'],
  [`${ONE}samples: 1e12`, 'samples: past the limit'],
  [ONE.replace('files: 3', 'files: 1e9'), 'catalog.files: past the limit'],
  ['tiers: [{density: 1e12, radius: 5, cache: []}]', 'tiers[0].density: past the limit of 100,000 stations'],
  ['tiers: [{density: 5000, radius: 2000, cache: []}]', 'let fewer discs overlap'],
  ['tiers: [{density: 1e-9, radius: 5, cache: []}]', 'seed 1 places no station'],
])('refuses %j', (text, message) => {
  expect(() => parse(text)).toThrow(InputError);
  expect(() => parse(text)).toThrow(message);
});

test('values are changed by name, index or *, however the file spells its keys', () => {
  const document = documentOf(station('Radius: 5, cache: []'));
  for (const step of ['a', '0', '*']) {
    expect(parseScenario(withValues(document, [[['stations', step, 'radius'], '7']])).stations[0].radius).toBe(7);
  }
  expect(parseScenario(document).stations[0].radius).toBe(5);
  expect(() => withValues(document, [[['stations', 'b', 'radius'], '7']])).toThrow('has no item "b"');
});

test('a scenario is drawn when it has tiers or drawn caches', () => {
  const texts = [ONE, station('radius: 5, draw: {files: 1}'), 'Tiers: [{density: 8, radius: 5, cache: []}]'];
  expect(texts.map((text) => isDrawn(documentOf(text)))).toEqual([false, true, true]);
});
