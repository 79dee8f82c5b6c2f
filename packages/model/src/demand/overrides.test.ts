import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inlineDocument } from '../input/document.ts';
import { scenarioDocument } from '../scenario/document.ts';
import { parseScenario } from '../scenario/load.ts';
import { bucketsOf } from './buckets.ts';
import { BucketTable, withOverrides } from './overrides.ts';
import { routingOf } from './routing.ts';
import { totalDemand } from './summary.ts';

const parse = (value) => parseScenario(inlineDocument(JSON.parse(JSON.stringify(value)), 'test'));
const scenario = parse({
  catalog: { popularity: { x: 2, y: 1, z: 1 } },
  stations: [
    { id: 'a', cache: ['x', 'y'] },
    { id: 'b', cache: ['y', 'unlisted'] },
  ],
  regions: [
    { coveredBy: ['a'], requests: 40, demand: { unlisted: 0 } },
    { coveredBy: ['a', 'b'], requests: 80 },
  ],
  frames: [{ at: '1s', requests: [400, 0] }],
});
const demandsOf = (buckets) => Object.fromEntries(buckets.map(({ holders, demands }) => [holders.join(), demands]));

test('an override holds in every frame, changes one bucket, and can be taken back', () => {
  const table = new BucketTable(scenario);
  expect(demandsOf(table.buckets)).toEqual({ 0: [70, 300], '0,1': [20, 0] });
  expect(table.override(0, 'x', 1e30)).toBe(0);
  expect(table.override(0, 'x', 5)).toBe(0);
  expect(demandsOf(table.buckets)).toEqual({ 0: [55, 105], '0,1': [20, 0] });
  expect(table.override(0, 'x', undefined)).toBe(0);
  expect(table.buckets).toEqual(bucketsOf(scenario));
});

test('an override of an uncached file counts in the total, and leaves the given scenario alone', () => {
  const table = new BucketTable(scenario);
  expect(table.override(1, 'z', 100)).toBe('uncached');
  expect([totalDemand(table.scenario), totalDemand(scenario)]).toEqual([200, 120]);
});

test('a region-file that had no demand makes a new bucket, unless it was kept from the start', () => {
  const [plain, keeping] = [[], [{ region: 1, file: 'unlisted' }]].map((kept) => new BucketTable(scenario, { kept }));
  expect([plain, keeping].map((table) => table.override(1, 'unlisted', 9))).toEqual(['regrouped', 2]);
  for (const { buckets } of [plain, keeping]) expect(demandsOf(buckets)[1]).toEqual([9, 9]);
});

test('after any overrides, the table has the buckets of the scenario written out with them', () => {
  const change = fc.record({
    region: fc.constantFrom(0, 1),
    file: fc.constantFrom('x', 'y', 'z', 'unlisted'),
    demand: fc.constantFrom(0, 1, 64),
  });
  const withDemand = (buckets) => demandsOf(buckets.filter(({ demands }) => demands.some(Boolean)));
  const property = fc.property(fc.array(change), fc.boolean(), (changes, compact) => {
    const table = new BucketTable(scenario);
    for (const { region, file, demand } of changes) table.override(region, file, demand);
    const written = parse(scenarioDocument(withOverrides(scenario, changes), { compact }));
    expect(withDemand(table.buckets)).toEqual(withDemand(bucketsOf(written)));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('a bucket is split into region-files by their demand at that moment', () => {
  const routes = routingOf(scenario, bucketsOf(scenario), [[185], [4, 6]], 500);
  expect(routes.map(({ region, file, station, amount }) => [region, file, station, Number(amount.toFixed(9))])).toEqual(
    [
      [0, 'x', 'a', 110],
      [0, 'y', 'a', 55],
      [1, 'x', 'a', 20],
      [1, 'y', 'a', 4],
      [1, 'y', 'b', 6],
    ],
  );
});
