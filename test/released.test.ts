// Two promises: programs written against a release keep working, and the files that it stored open whole.
import { execFile } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { casePath, expectLoads, optimalLoads } from './support/cases.ts';
import { faircell, ROOT, scratch } from './support/faircell.ts';

const LIBRARY = pathToFileURL(join(ROOT, 'dist/index.js')).href;
const { loadScenario, simulate, solve } = await import(/* @vite-ignore */ LIBRARY);

const stored = (name) => join(ROOT, 'test/fixtures/release-0.1.0', name);
const textOf = (path) => readFileSync(path, 'utf8');
const dataOf = (path) => JSON.parse(textOf(path));
const loadsOf = ({ stations }, key = 'load') =>
  Object.fromEntries(stations.map((station) => [station.id, station[key]]));
const storyOf = ({ timeline }) =>
  timeline.map(({ atMs, kind, phase, description }) => ({ atMs, kind, phase, description }));

/** Matches the same data to nine decimal places. */
const nearly = (data) =>
  JSON.parse(JSON.stringify(data), (_, value) => (typeof value === 'number' ? expect.closeTo(value, 9) : value));

/** Where each value stands, with every item of a list at the same place. */
function placesIn(value, place = '') {
  if (typeof value !== 'object' || value === null) return [place];
  return Object.entries(value).flatMap(([key, item]) =>
    placesIn(item, Array.isArray(value) ? place : `${place}.${key}`),
  );
}

test('a released scenario is the same network, with the same optimum', () => {
  expect(loadScenario(stored('scenario.yaml'))).toMatchObject(nearly(dataOf(stored('run/scenario.json'))));
  const [solution, released] = [solve(stored('scenario.yaml')), dataOf(stored('solution.json'))];
  expectLoads(solution.stations, loadsOf(released), 1e-9);
  expect(solution).toMatchObject(nearly({ demand: released.demand, policies: released.policies }));
});

test('every event of a released events file happens at its time', async () => {
  const result = await simulate(stored('scenario.yaml'), { events: stored('events.yaml') });
  expect(result.converged).toBe(true);
  // The stored run had one more event, from a flag.
  expect(storyOf(result)).toEqual(storyOf(dataOf(stored('run/result.json'))).slice(0, -1));
});

test("a released run's folder is repeated whole, and its result keeps every key", async () => {
  const out = join(scratch(), 'again');
  const [result, released] = [await simulate(stored('run'), { out }), dataOf(stored('run/result.json'))];
  expectLoads(result.stations, loadsOf(released, 'optimalLoad'));
  expect(storyOf(result)).toEqual(storyOf(released));
  expect(placesIn(result)).toEqual(expect.arrayContaining([...new Set(placesIn(released))]));
  for (const name of ['scenario.json', 'events.json', 'settings.json']) {
    const { faircell: _release, ...content } = dataOf(stored(`run/${name}`));
    expect(dataOf(join(out, name))).toMatchObject(content);
  }
  expect(textOf(join(out, 'trace.csv'))).toMatch(/^timeMs,round,loadError\b/);
});

test.each([
  ['version-1', 'settled in round', 'demand for f1 in region 1 is 80'],
  ['release-0.1.0/run', 'timed out on', 'd caches f1, F2'],
])('the folder %s can be read and reported', async (folder, logged, reported) => {
  const cwd = scratch();
  cpSync(join(ROOT, 'test/fixtures', folder), join(cwd, 'old'), { recursive: true });
  const { stdout } = await faircell(['logs', 'a', 'old'], { cwd });
  expect(stdout).toContain(logged);
  expect(stdout.split('\n')).toHaveLength(textOf(join(cwd, 'old/logs/a.log')).split('\n').length);
  expect((await faircell(['report', 'old'], { cwd })).code).toBe(0);
  expect(textOf(join(cwd, 'old/report.html'))).toContain(reported);
});

test('a folder with the default settings is repeated', async () => {
  // Its last event raises the shared demand to 80, beside 30 and 10.
  expectLoads((await simulate(join(ROOT, 'test/fixtures/version-1'))).stations, { a: 60, b: 60 });
});

test('a released plug-in reaches the optimum under loss', async () => {
  const result = await simulate(casePath('small-11'), { algorithm: stored('plug-in.mjs'), loss: '10%' });
  expect(result.converged).toBe(true);
  expectLoads(result.stations, optimalLoads('small-11'));
});

test('a released program runs', async () => {
  const cwd = scratch();
  const { code } = transformSync(textOf(stored('program.ts')), { loader: 'ts' });
  writeFileSync(join(cwd, 'program.mjs'), code.replace('"faircell"', JSON.stringify(LIBRARY)));
  const { stdout } = await promisify(execFile)(process.execPath, ['program.mjs'], { cwd });
  // Logarithmic utilities with the weights 3 and 1 share 100 requests in that proportion.
  expect(JSON.parse(stdout)).toEqual({
    byHand: [4, true, true, true],
    solved: [75, 25],
    simulated: [75, 25],
    repeated: true,
    ran: [75, 25],
    noted: true,
    errors: ['InputError', 'EnvironmentError'],
  });
});

test('an event that caches a file which nobody asks for still runs, with a warning, unless it looks like a slip', async () => {
  const caching = (file) =>
    faircell(['simulate', casePath('two-stations'), '--event', `kind: cache, station: a, files: [f1, ${file}]`], {
      cwd: scratch(),
    });
  expect(await caching('holiday-film')).toMatchObject({ code: 0, stderr: expect.stringContaining('"holiday-film"') });
  expect(await caching('F1')).toMatchObject({ code: 2, stderr: expect.stringContaining('did you mean "f1"') });
});
