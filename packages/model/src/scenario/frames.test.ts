import { describe, expect, test } from 'vitest';
import { bucketsOf } from '../demand/buckets.ts';
import { frameTimesOf, regionFileDemand, scenarioAtTime } from '../demand/moments.ts';
import { totalDemand } from '../demand/summary.ts';
import { InputError } from '../errors.ts';
import { textDocument } from '../input/document.ts';
import { scenarioDocument, storedScenario } from './document.ts';
import { parseScenario } from './load.ts';

const parse = (text) => parseScenario(textDocument(text, 's.yaml'));
const reloaded = (document) => parse(JSON.stringify(document));
const demandsOf = (scenario) =>
  Object.fromEntries(bucketsOf(scenario).map(({ holders, demands }) => [holders.join(), demands]));
const near = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));

const EXPLICIT = `
stations: [{ id: a, cache: [f1] }, { id: b, cache: [f1, f2] }]
regions:
  - { coveredBy: [a], demand: { f1: 30 } }
  - { coveredBy: [a, b], demand: { f1: 60, f3: 8 } }
`;
const explicitWith = (...frames) => `${EXPLICIT}frames:\n${frames.map((frame) => `  - ${frame}\n`).join('')}`;

describe('the explicit form', () => {
  const scenario = parse(
    explicitWith('{ at: 5s, demand: [{ f1: 80 }, { f2: 20 }] }', '{ at: 1min, demand: [~, { f1: 11, f2: 20 }] }'),
  );

  test('a bucket has a demand for each frame, also if it has none at first', () => {
    expect(frameTimesOf(scenario)).toEqual([0, 5000, 60_000]);
    expect(demandsOf(scenario)).toEqual({ 0: [30, 80, 0], '0,1': [60, 0, 11], 1: [0, 20, 20] });
  });

  test.each([
    [0, [{ f1: 30 }, { f1: 60, f3: 8 }]],
    [1250, [{ f1: 42.5 }, { f1: 45, f2: 5, f3: 6 }]],
    [5000, [{ f1: 80 }, { f2: 20 }]],
    [1e9, [{}, { f1: 11, f2: 20 }]],
  ])('demand moves linearly, and stays after the last frame: at %i ms', (atMs, expected) => {
    const { regions, frames } = scenarioDocument(scenarioAtTime(scenario, atMs));
    expect([regions.map(({ demand }) => demand), frames]).toEqual([expected, undefined]);
    expect(regionFileDemand(scenario, 1, 'f2', atMs)).toBe(expected[1].f2 ?? 0);
  });

  test('with a catalog, a frame changes what it names and leaves the rest', () => {
    const compact = parse(`
catalog: { popularity: { x: 3, y: 1 } }
stations: [{ id: a, cache: [x] }, { id: b, cache: [y] }]
regions: [{ coveredBy: [a], requests: 100 }, { coveredBy: [b], requests: 40, demand: { x: 1 } }]
frames:
  - { at: 1s, requests: [200, 80] }
  - { at: 2s, catalog: { popularity: { y: 1 } } }
  - { at: 3s, demand: [{ x: 7 }, {}] }`);
    expect(demandsOf(compact)).toEqual({ 0: [75, 150, 0, 7], 1: [10, 20, 80, 80] });
    expect([0, 1000, 3000].map((atMs) => totalDemand(scenarioAtTime(compact, atMs)))).toEqual([111, 221, 287]);
  });
});

const DISCS = `
window: { width: 1000, height: 200 }
catalog: { files: 2, zipf: 0 }
requests: 1000
stations:
  - { id: west, x: 100, y: 100, radius: 100, cache: [f1] }
  - { id: middle, x: 500, y: 100, radius: 100, cache: [f1] }
  - { id: east, x: 900, y: 100, radius: 100, cache: [f1, f2] }
`;
const hotspotAt = (x, share = 1) => `[{ x: ${x}, y: 100, radius: 40, share: ${share} }]`;
const cachedAt = (scenario, atMs) => {
  const demands = demandsOf(scenarioAtTime(scenario, atMs));
  return [0, 1, 2].map((station) => demands[station]?.[0] ?? 0);
};

describe('the disc form', () => {
  test('what a frame leaves out stays as it was, and a region may have demand only later', () => {
    const scenario = parse(`${DISCS}users: [{ x: 100, y: 100 }]
frames:
  - { at: 1s, requests: 3000 }
  - { at: 2s, users: [{ x: 900, y: 100, weight: 3 }, { x: 300, y: 0 }] }
  - { at: 3s, catalog: { popularity: { f2: 1, f9: 4 } } }
  - { at: 4s, requests: 0, users: [] }`);
    expect(scenario.regions.map(({ coveredBy }) => coveredBy)).toEqual([['west'], ['east'], []]);
    expect(demandsOf(scenario)).toEqual({ 0: [500, 1500, 0, 0, 0], 2: [0, 0, 2250, 450, 0] });
  });

  test('a hotspot passes the stations on its way', () => {
    const scenario = parse(`${DISCS}hotspots: ${hotspotAt(100)}
frames: [{ at: 8s, requests: 5000, hotspots: ${hotspotAt(900)} }]`);
    expect(cachedAt(scenario, 2000)).toEqual([0, 0, 0]);
    expect(cachedAt(scenario, 4000)).toEqual(near([0, 1500, 0]));
    expect(cachedAt(scenario, 8000)).toEqual(near([0, 0, 5000]));
  });

  test('between the added frames, a hotspot is within 1% of a still one in its place', () => {
    const scenario = parse(`${DISCS}hotspots: ${hotspotAt(130)}\nframes: [{ at: 140s, hotspots: ${hotspotAt(270)} }]`);
    for (let seconds = 1.3; seconds < 140; seconds += 7.7) {
      const [still] = cachedAt(parse(`${DISCS}hotspots: ${hotspotAt(130 + seconds)}`), 0);
      expect(Math.abs(cachedAt(scenario, 1000 * seconds)[0] - still)).toBeLessThan(5);
    }
  });

  test('a hotspot that stays or has no partner needs no added frames, and fades where it is', () => {
    const scenario = parse(`${DISCS}users: [{ x: 100, y: 100 }]
frames: [{ at: 2s, hotspots: ${hotspotAt(500, 0.5)} }, { at: 4s, hotspots: ${hotspotAt(500)} }, { at: 6s, hotspots: [] }]`);
    expect(frameTimesOf(scenario)).toEqual([0, 2000, 4000, 6000]);
    expect(cachedAt(scenario, 1000)).toEqual(near([375, 125, 0]));
    expect(cachedAt(scenario, 5500)).toEqual(near([375, 125, 0]));
  });

  const everything = `${DISCS}hotspots: ${hotspotAt(100, 0.3)}
frames:
  - { at: 1s, requests: 4000, hotspots: ${hotspotAt(190, 0.6)}, catalog: { files: 3, zipf: 2 } }
  - { at: 2.5s, users: [{ x: 480, y: 90 }], hotspots: [], catalog: { popularity: { f2: 1, new: 1 } } }`;

  test('each file keeps a linear total while hotspots glide', () => {
    const scenario = parse(everything);
    const ofF1 = scenario.regions.reduce((sum, _, region) => sum + regionFileDemand(scenario, region, 'f1', 370), 0);
    expect(ofF1).toBeCloseTo(0.63 * 500 + (0.37 * 4000) / (1 + 1 / 4 + 1 / 9), 9);
  });

  test.each([
    ['spelled out', (scenario) => scenarioDocument(scenario)],
    ['compact', (scenario) => scenarioDocument(scenario, { compact: true })],
    ['stored', storedScenario],
    ['stored as a copy', (scenario) => storedScenario({ ...scenario })],
  ])('written %s, it loads again with the same frames', (_, write) => {
    const scenario = parse(everything);
    const again = reloaded(write(scenario));
    expect(frameTimesOf(again)).toEqual(frameTimesOf(scenario));
    expect(again.frames.map(({ hotspots, users }) => [hotspots, users])).toEqual(
      scenario.frames.map(({ hotspots, users }) => [hotspots, users]),
    );
    for (const [holders, demands] of Object.entries(demandsOf(scenario))) {
      expect(demandsOf(again)[holders]).toEqual(near(demands));
    }
  });

  test.each([false, true])('any moment can be written and loaded again (compact: %s)', (compact) => {
    const scenario = parse(everything);
    for (const atMs of [10, 500, 1700]) {
      const again = reloaded(scenarioDocument(scenarioAtTime(scenario, atMs), { compact }));
      expect(cachedAt(again, 0)).toEqual(near(cachedAt(scenario, atMs)));
      expect(totalDemand(again)).toBeCloseTo(Math.min(1000 + 3 * atMs, 4000), 9);
    }
  });

  test('a moment loads again although a cache holds a file of a later catalog', () => {
    const scenario = parse(everything.replace('cache: [f1, f2]', 'cache: [f1, new]'));
    const again = reloaded(scenarioDocument(scenarioAtTime(scenario, 0), { compact: true }));
    expect(again.stations[2].cache).toEqual(['f1', 'new']);
  });

  test('a week at five-minute steps is stored in a line for each frame', () => {
    const week = Array.from({ length: 2016 }, (_, step) => `{ at: ${5 * (step + 1)}min, requests: ${step} }`);
    const scenario = parse(`${DISCS}frames: [${week}]`);
    expect(demandsOf(scenario)[2].at(-1)).toBeCloseTo((2015 * Math.PI) / 20, 4);
    expect(JSON.stringify(storedScenario(scenario)).length).toBeLessThan(2016 * 40);
  });
});

test('frames move no generated station, and a tier hands on its capacity', () => {
  const tiers = 'tiers: [{ density: 2, radius: 100, capacity: 40, draw: { files: 2 } }]\n';
  const { stations } = parse(`${tiers}frames: [{ at: 1s, requests: 1 }]`);
  expect(stations).toEqual(parse(tiers).stations);
  expect(stations[0].capacity).toBe(40);
});

test.each([
  [explicitWith('{ at: 0, demand: [{}, {}] }'), 's.yaml:7:11: frames[0].at: must be later than 0'],
  [
    explicitWith('{ at: 2s, demand: [{}, {}] }', '{ at: 2000ms, demand: [{}, {}] }'),
    'frames[1].at: is out of order: 2s is not later than the 2s of frames[0]',
  ],
  [explicitWith('{ at: 5, demand: [{}, {}] }'), 'frames[0].at: 5 needs a unit'],
  [explicitWith('{ demand: [{}, {}] }'), 'frames[0].at: is missing'],
  [explicitWith('{ at: 1s }'), 'frames[0].demand: is missing'],
  [
    explicitWith('{ at: 1s, demand: [{}] }'),
    'frames[0].demand: needs one entry for each region, which is 2, and has 1',
  ],
  [
    explicitWith('{ at: 1s, demand: [{}, { F1: 1 }] }'),
    'frames[0].demand[1].F1: unknown file "F1"; did you mean "f1"?',
  ],
  [explicitWith('{ at: 1s, demand: [{ f1: -1 }, {}] }'), 'frames[0].demand[0].f1: must not be negative'],
  [explicitWith('{ at: 1s, requests: 5 }'), 'frames[0].requests: unknown key'],
  [`${DISCS}frames: [{ at: 1s, demand: [] }]`, 'frames[0].demand: unknown key'],
  [`${DISCS}frames: [{ at: 1s, requests: -1 }]`, 'frames[0].requests: must not be negative'],
  [`${DISCS}frames: [{ at: 1s, hotspots: ${hotspotAt(2000)} }]`, 'frames[0].hotspots[0]: lies outside the window'],
  [`${DISCS}frames: [{ at: 1s, catalog: {} }]`, 'frames[0].catalog: needs "files"'],
  [`${DISCS}frames: [{ at: 1s, users: [] }]`, 'frames[0].users: needs at least one user'],
  [
    `${DISCS}frames: [${Array.from({ length: 600 }, (_, n) => `{ at: ${n + 1}s, hotspots: ${hotspotAt(100 + (n % 2) * 800)} }`)}]`,
    'frames: past the limit of 10,000 frames, with those that let the hotspots glide',
  ],
])('a bad frame is named (%#)', (text, message) => {
  expect(() => parse(text)).toThrow(InputError);
  expect(() => parse(text)).toThrow(message);
});
