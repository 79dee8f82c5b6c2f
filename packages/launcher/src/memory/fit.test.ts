import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { inlineDocument, parseScenario } from '@faircell/model';
import { simulate } from '@faircell/simulator';
import { expect, onTestFinished, test, vi } from 'vitest';
import { experimentOn } from '../prepare.ts';
import { bytesField } from './bytes.ts';
import { checkProcessesFit, checkSimulationFits, simulationsThatFit } from './fit.ts';
import { needOf } from './need.ts';
import { sizeOf } from './network-size.ts';

const experimentOf = (scenario, choices = {}) => experimentOn(parseScenario(inlineDocument(scenario, '')), choices);
const idsUpTo = (count) => Array.from({ length: count }, (_, index) => `s${index}`);

/** Every region asks for one file, which every station caches. */
const sharing = (count, covers, choices) =>
  experimentOf(
    {
      stations: idsUpTo(count).map((id) => ({ id, cache: ['f1'] })),
      regions: covers.map((coveredBy) => ({ coveredBy, demand: { f1: 1 } })),
    },
    choices,
  );
const road = (count) =>
  sharing(
    count,
    idsUpTo(count - 1).map((id, index) => [id, `s${index + 1}`]),
  );

test('a network is counted without being built', async () => {
  const size = sizeOf(await sharing(4, [['s0', 's1', 's2'], ['s0', 's1'], ['s3']]));
  expect(size).toEqual({
    stations: 4,
    links: 6,
    regions: 3,
    regionFiles: 3,
    buckets: 3,
    holdings: 6,
    shares: 8,
    frames: 1,
  });
});

test('what cannot fit is refused with the cause and the remedy', async () => {
  const crowd = await sharing(3000, [idsUpTo(3000)]);
  const refusal =
    /3,000 stations with 8,997,000 links .* need about \d+\.\d GB .* only 8.0 GB is free. Smaller radii.*--memory/;
  expect(() => checkSimulationFits(crowd, 8e9)).toThrow(refusal);
  expect(() => simulationsThatFit(crowd, 2, 8e9)).toThrow(refusal);
  expect(() => checkProcessesFit(crowd, 100, 8e9)).toThrow(refusal);

  // Given the memory, a heap's limit is raised where that can be done, unless the user has set it.
  expect(() => checkSimulationFits(crowd, 1e12)).toThrow(/NODE_OPTIONS to --max-old-space-size=\d+/);
  expect(checkProcessesFit(crowd, 3000, 1e12).stationsHeapMb).toBeGreaterThan(30_000);
  vi.stubEnv('NODE_OPTIONS', '--max-old-space-size=4000');
  onTestFinished(() => vi.unstubAllEnvs());
  expect(() => checkProcessesFit(crowd, 3000, 1e12)).toThrow('NODE_OPTIONS');
});

test('a refusal by a narrow margin does not name the same figure as needed and as free', async () => {
  const pair = await road(2);
  // A process takes 25 MB, and two stations take next to nothing.
  expect(() => checkSimulationFits(pair, 25e6)).toThrow('need about 25 MB of memory, and a little less is free.');
});

test('10,000 stations fit into 4 GB if they share processes, and a sweep gets as many threads as fit', async () => {
  const long = await road(10_000);
  expect(() => checkProcessesFit(long, 1, 4e9)).toThrow(/use --stations-per-process \d+/);
  expect(checkProcessesFit(long, 500, 4e9)).toEqual({});
  expect([3e8, 1e9, 1e11].map((bytes) => simulationsThatFit(long, 8, bytes).count)).toEqual([1, 2, 8]);
});

test('the estimate is within a third of what a simulation keeps', async () => {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc');
  const keptBytes = () => {
    collectGarbage();
    return process.memoryUsage().heapUsed;
  };
  const before = keptBytes();
  const city = { window: { width: 8000, height: 8000 }, tiers: [{ density: 8, radius: 350, draw: { files: 2 } }] };
  const experiment = await experimentOf(city, { maxRounds: 3 });
  const held = [];
  held.push(await simulate(experiment, { watch: ({ director, hosts }) => held.push(director, hosts) }));
  const kept = keptBytes() - before;
  const { stationsHeap, coordinatorHeap } = needOf(experiment);
  expect(held.length).toBeGreaterThan(1);
  expect(Math.abs((stationsHeap + coordinatorHeap) / kept - 1)).toBeLessThan(1 / 3);
});

test('an amount of memory needs its unit', () => {
  expect(['8GB', '1.5 g', '512MiB', '8', '0GB'].map((text) => bytesField.safeParse(text).data)).toEqual([
    8e9,
    1.5e9,
    2 ** 29,
    undefined,
    undefined,
  ]);
});
