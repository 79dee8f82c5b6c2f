import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { casePath } from '../../../../test/support/cases.ts';
import { catalogOf } from '../demand/catalog.ts';
import { demandSummary } from '../demand/summary.ts';
import { textDocument } from '../input/document.ts';
import { seededRandom } from '../random.ts';
import { parseScenario } from '../scenario/load.ts';
import { cooperativeCaches } from './cooperative.ts';
import { fileDrawer } from './draw.ts';

const parse = (text) => parseScenario(textDocument(text, 's.yaml'));
const subsets = (items, size) =>
  size === 0
    ? [[]]
    : items.flatMap((item, at) => subsets(items.slice(at + 1), size - 1).map((rest) => [item, ...rest]));
const everyChoice = (options) =>
  options.reduce((all, own) => all.flatMap((earlier) => own.map((choice) => [...earlier, choice])), [[]]);

test('on tiny networks no station can do better alone, and brute force finds at most twice the hits', () => {
  const names = ['p', 'q', 'r', 's'];
  const station = fc.oneof(
    fc.record({ given: fc.constant([]), free: fc.integer({ min: 1, max: 3 }) }),
    fc.record({ given: fc.subarray(names, { maxLength: 2 }), free: fc.constant(0) }),
  );
  const network = fc.record({
    stations: fc.array(station, { minLength: 3, maxLength: 3 }),
    regions: fc.array(fc.record({ covering: fc.subarray([0, 1, 2]), weight: fc.nat(20) }), { maxLength: 7 }),
    shares: fc.array(fc.nat(20), { minLength: 4, maxLength: 4 }),
  });
  const property = fc.property(network, ({ stations, regions, shares }) => {
    const files = shares.toSorted((a, b) => b - a).map((share, rank) => ({ file: names[rank], share }));
    const hitsOf = (caches) =>
      regions
        .flatMap(({ covering, weight }) =>
          files.map(({ file, share }) => (covering.some((at) => caches[at].includes(file)) ? weight * share : 0)),
        )
        .reduce((sum, hits) => sum + hits, 0);
    const options = stations.map(({ given, free }) => (free > 0 ? subsets(names, free) : [given]));

    const weights = Float64Array.from(regions, ({ weight }) => weight);
    const covers = regions.map(({ covering }) => covering);
    const caches = cooperativeCaches(stations, covers, weights, files);
    options.forEach((own, at) => {
      expect(own).toContainEqual(caches[at]);
      expect(Math.max(...own.map((cache) => hitsOf(caches.with(at, cache))))).toBe(hitsOf(caches));
    });
    expect(2 * hitsOf(caches)).toBeGreaterThanOrEqual(Math.max(...everyChoice(options).map(hitsOf)));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("the paper's network reaches the hit ratios that were found independently", () => {
  const text = readFileSync(casePath('placement'), 'utf8');
  const hitRatioOf = (by) => demandSummary(parse(text.replaceAll('most-popular', by))).hitRatio;
  expect(hitRatioOf('most-popular')).toBeCloseTo(0.2925, 3);
  expect(Math.abs(hitRatioOf('cooperative') / 0.3897 - 1)).toBeLessThan(0.005);
});

const mast = (...rules) => `window: { width: 100, height: 100 }
requests: 100
stations: [${rules.map((rule, at) => `{ id: s${at}, x: 50, y: 50, radius: 40, ${rule} }`)}]
`;
const cooperative = (files) => `draw: { files: ${files}, by: cooperative }`;
const cachesOf = (text) => parse(text).stations.map(({ cache }) => cache);

test('stations on one mast share out the most popular files, around a cache that is given', () => {
  const stations = mast(cooperative(1), 'cache: [f2, f900]', cooperative(3), cooperative(0));
  expect(cachesOf(`${stations}catalog: { files: 3000000 }`)).toEqual([['f1'], ['f2', 'f900'], ['f3', 'f4', 'f5'], []]);
});

test('with frames, caches are filled for the whole time', () => {
  const frames = 'frames: [{ at: 1s, catalog: { popularity: { night: 1, day: 3 } } }, { at: 1min }]';
  expect(cachesOf(`${mast(cooperative(1))}catalog: { popularity: { night: 1 } }\n${frames}`)).toEqual([['day']]);
});

test.each([
  ['a race', 1],
  ['a tree', 1e9],
])('drawn by %s, two of five files come with the chances of a draw without replacement', (_, stationCount) => {
  const popularity = new Map(Object.entries({ a: 1, never: 0, b: 6, c: 3, nor: 0 }));
  const draw = fileDrawer(catalogOf({ popularity }), stationCount);
  const random = seededRandom(1);
  const count = 20_000;
  const seen = {};
  for (let trial = 0; trial < count; trial++) {
    const files = draw(2, 'popularity', random).join('');
    seen[files] = (seen[files] ?? 0) + 1 / count;
  }
  const chance = (p, q) => (p * q) / (1 - p) + (q * p) / (1 - q);
  const expected = { ab: chance(0.1, 0.6), ac: chance(0.1, 0.3), bc: chance(0.6, 0.3) };
  expect(Object.keys(seen).sort()).toEqual(Object.keys(expected));
  // Four standard errors.
  for (const files of Object.keys(expected)) expect(Math.abs(seen[files] - expected[files])).toBeLessThan(0.013);
  expect(draw(4, 'popularity', random)).toEqual(['a', 'never', 'b', 'c']);
  expect(draw(2, 'most-popular', random)).toEqual(['b', 'c']);
});
