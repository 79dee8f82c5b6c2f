import { expect, test } from 'vitest';
import { inlineDocument } from '../input/document.ts';
import { seededRandom } from '../random.ts';
import { scenarioDocument, storedScenario } from '../scenario/document.ts';
import { parseScenario } from '../scenario/load.ts';
import { bucketsOf } from './buckets.ts';
import { catalogOf, shareOf } from './catalog.ts';
import { knowsFile } from './known-files.ts';
import { regionFileDemand } from './moments.ts';
import { demandSummary } from './summary.ts';

const parse = (value) => parseScenario(inlineDocument(JSON.parse(JSON.stringify(value)), 'test'));
const town = (files, by = 'most-popular') => ({
  window: { width: 1000, height: 1000 },
  catalog: { files, zipf: 0.9 },
  requests: 5000,
  hotspots: [{ x: 400, y: 500, radius: 150, share: 0.3 }],
  tiers: [{ density: 12, radius: 190, draw: { files: 8, by } }],
});

test.each([0, 0.3, 0.999999, 1, 1.2, 4])(
  'the shares of a large catalog with Zipf %f are those of the plain sum',
  (zipf) => {
    let sum = 0;
    for (let rank = 200_000; rank >= 1; rank--) sum += rank ** -zipf;
    expect(shareOf(catalogOf({ files: 200_000, zipf }), 'f1') * sum).toBeCloseTo(1, 12);
  },
);

test('a catalog of Zipf has exactly the files f1 to its size', () => {
  const scenario = parse(town(2_000_000));
  const known = ['f1', 'f2000000', 'f2000001', 'f0', 'f01', 'F1', 'f1.0', 'f'].filter((file) =>
    knowsFile(scenario, file),
  );
  expect(known).toEqual(['f1', 'f2000000']);
});

test('millions of files are stored in as few bytes as a thousand, and open whole', () => {
  const [small, large] = [1000, 5_000_000].map((files) => parse(town(files)));
  const [smallSize, largeSize] = [small, large].map((scenario) => JSON.stringify(storedScenario(scenario)).length);
  expect(largeSize - smallSize).toBe(3);
  const again = parse(storedScenario(large));
  expect(bucketsOf(again)).toEqual(bucketsOf(large));
  expect(regionFileDemand(again, 0, 'f5000000') / regionFileDemand(again, 0, 'f1')).toBeCloseTo(5e6 ** -0.9, 18);
});

test('the explicit form lists every file while that fits, and otherwise keeps the catalog', () => {
  expect(Object.keys(scenarioDocument(parse(town(300))).regions[0].demand)).toHaveLength(300);
  expect(scenarioDocument(parse(town(5_000_000))).catalog).toEqual({ files: 5_000_000, zipf: 0.9 });
});

test('demand is cache-related, uncovered or uncached', () => {
  const scenario = parse({
    stations: [
      { id: 'a', cache: ['f1'] },
      { id: 'b', cache: ['f2'] },
    ],
    regions: [
      { coveredBy: ['a'], demand: { f1: 30, f2: 5 } },
      { coveredBy: ['a', 'b'], demand: { f1: 20, f2: 10, f3: 15 } },
      { coveredBy: [], demand: { f1: 20 } },
    ],
  });
  const all = { total: 100, cacheRelated: 60, cacheUnrelated: 40, uncovered: 20, uncached: 20, hitRatio: 0.6 };
  expect(demandSummary(scenario)).toEqual(all);
  expect(demandSummary(scenario, undefined, new Set(['a']))).toMatchObject({
    uncovered: 55,
    uncached: 35,
    hitRatio: 0.1,
  });
  expect(demandSummary(parse({ ...town(8), requests: 0 })).hitRatio).toBe(0);
  expect(demandSummary(parse(town(8))).uncached).toBe(0);
});

test.each(['popularity', 'cooperative'])('the hit ratio of caches by %s is that of random requests', (by) => {
  const [files, count] = [2000, 100_000];
  const scenario = parse(town(files, by));
  let sum = 0;
  const cumulative = Array.from({ length: files }, (_, index) => (sum += (index + 1) ** -0.9));
  const random = seededRandom(3);
  const seen = { hit: 0, uncovered: 0 };
  for (let request = 0; request < count; request++) {
    const [angle, distance] = [2 * Math.PI * random(), 150 * Math.sqrt(random())];
    const [x, y] =
      random() < 0.3
        ? [400 + distance * Math.cos(angle), 500 + distance * Math.sin(angle)]
        : [1000 * random(), 1000 * random()];
    const ticket = random() * sum;
    const file = `f${cumulative.findIndex((upTo) => upTo > ticket) + 1}`;
    const covering = scenario.stations.filter((station) => Math.hypot(station.x - x, station.y - y) < station.radius);
    if (covering.length === 0) seen.uncovered++;
    if (covering.some(({ cache }) => cache.includes(file))) seen.hit++;
  }
  const { hitRatio, uncovered, total } = demandSummary(scenario);
  const fourStandardErrors = (share) => 4 * Math.sqrt((share * (1 - share)) / count);
  expect(Math.abs(seen.hit / count - hitRatio)).toBeLessThan(fourStandardErrors(hitRatio));
  expect(Math.abs(seen.uncovered / count - uncovered / total)).toBeLessThan(fourStandardErrors(uncovered / total));
});
