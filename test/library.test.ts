import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { casePath, expectLoads, optimalLoads } from './support/cases.ts';
import { faircell, ROOT, scratch } from './support/faircell.ts';

const LIBRARY = pathToFileURL(join(ROOT, 'dist/index.js')).href;
const library = await import(/* @vite-ignore */ LIBRARY);
const { EnvironmentError, InputError, loadScenario, run, simulate, solve } = library;
const TWO = casePath('two-stations');

function node(script, cwd, env = {}) {
  const args = ['--input-type=module', '-e', script.replaceAll("'faircell'", JSON.stringify(LIBRARY))];
  return promisify(execFile)(process.execPath, args, { cwd, env: { ...process.env, ...env } });
}

test('it exports four functions and two errors', () => {
  expect(Object.keys(library).sort()).toEqual([
    'EnvironmentError',
    'InputError',
    'loadScenario',
    'run',
    'simulate',
    'solve',
  ]);
});

test('a loaded scenario is plain data that can be changed and passed on', async () => {
  const scenario = loadScenario(join(ROOT, 'deploy/scenarios/two-stations.yaml'));
  expectLoads(solve(scenario).stations, { a: 50, b: 50 });
  // Logarithmic utilities share in proportion to their weights.
  scenario.stations[0].utility.weight = 3;
  expectLoads(solve(scenario).stations, { a: 75, b: 25 });
  expectLoads((await simulate(scenario)).stations, { a: 75, b: 25 });
});

test('options mean what the flags mean', async () => {
  const flags = ['--algorithm', 'admm', '--loss', '30%', '--delay', '5ms', '--seed', '7', '--json'];
  const { stdout } = await faircell([
    'simulate',
    casePath('small-11'),
    ...flags,
    '--event',
    'kind: duplicate, rate: 0.1',
  ]);
  const events = [{ kind: 'duplicate', rate: '10%' }];
  const result = await simulate(casePath('small-11'), { algorithm: 'admm', loss: 0.3, delay: '5ms', seed: 7, events });
  expect(result).toEqual(JSON.parse(stdout));
  expectLoads(result.stations, optimalLoads('small-11'));
});

test('it prints nothing, keeps nothing, reads no FAIRCELL variable, sets no signal handler and lets Node end', async () => {
  const [cwd, TMPDIR] = [scratch(), scratch()];
  const script = `
    import assert from 'node:assert';
    process.on('newListener', (name) => assert(!/^SIG|^uncaught|^unhandled/.test(name), name));
    const { run, simulate, solve } = await import('faircell');
    for (const job of [solve, simulate, run]) assert((await job(${JSON.stringify(TWO)})).converged);
    assert.equal(process.exitCode, undefined);`;
  const env = { TMPDIR, FAIRCELL_LOSS: '100%', NATS_URL: 'not an address' };
  expect(await node(script, cwd, env)).toEqual({ stdout: '', stderr: '' });
  expect(readdirSync(cwd)).toEqual([]);
  // The empty folder in which `faircell status` looks for runs.
  expect(readdirSync(TMPDIR, { recursive: true })).toEqual([expect.stringMatching(/^faircell-\w+$/)]);
});

test.each([
  ['simulate', simulate],
  ['run', run],
])('%s keeps the run in `out`, hands on its loads, and never overwrites one', async (_, job) => {
  const out = join(scratch(), 'kept');
  let loads = [];
  const result = await job(TWO, {
    out,
    onLoads: (rows) => {
      loads = rows;
    },
  });
  const lines = loads.map((row) => [row.timeMs, row.station, row.load, row.servedLoad, row.optimalLoad].join());
  expect(readFileSync(join(out, 'loads.csv'), 'utf8').trim().split('\n').slice(1)).toEqual(lines);
  expect(loads.at(-1)).toMatchObject({ station: 'b', servedLoad: expect.closeTo(optimalLoads('two-stations').b, 4) });
  expect(JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'))).toEqual(result);
  expect(readFileSync(join(out, 'logs/a.log'), 'utf8')).toContain('settled');
  await expect(job(TWO, { out })).rejects.toThrow(InputError);
});

test('run hands on the warnings that the command prints', async () => {
  const notes = [];
  await run(TWO, { delay: '1ms', jitter: '2ms', onNote: (note) => notes.push(note) });
  expect(notes).toContainEqual(expect.stringContaining('draws below zero'));
});

test('a run that fails to converge is a result', async () => {
  expect(await simulate(TWO, { loss: '100%' })).toMatchObject({ converged: false, outcome: 'silent-links' });
});

test('a signal ends a run with its result so far, and leaves no process', async () => {
  const controller = new AbortController();
  const out = join(scratch(), 'kept');
  const running = run(TWO, { pace: '1s', out, signal: controller.signal });
  await expect.poll(() => readdirSync(join(out, 'logs')).length, { timeout: 60_000 }).toBe(2);
  controller.abort();
  const { outcome, stations } = await running;
  expect(outcome).toBe('interrupted');
  for (const { pid } of stations) expect(() => process.kill(pid, 0)).toThrow('ESRCH');
  await expect(run(TWO, { signal: controller.signal })).rejects.toBe(controller.signal.reason);
});

test.each([
  [() => simulate(TWO, { los: 0.3 }), 'unknown key "los"; did you mean "loss"?'],
  [() => simulate(TWO, { delay: 50 }), 'options: delay: 50 needs a unit'],
  [() => simulate(TWO, { events: [{ kind: 'crash', station: 'c' }] }), 'unknown station "c"'],
  [() => run(TWO, { stationsPerProcess: 0 }), 'stationsPerProcess: must be at least 1'],
  [async () => solve({ stations: [{ id: 'a' }], regions: [] }), 'scenario: stations[0].cache: is missing'],
  [async () => loadScenario(undefined), 'scenario: is missing'],
  [async () => loadScenario('missing.yaml'), 'missing.yaml'],
])('bad input is an InputError: %#', async (call, message) => {
  await expect(call()).rejects.toThrow(InputError);
  await expect(call()).rejects.toThrow(message);
});

test('a folder that cannot be made is an EnvironmentError', async () => {
  await expect(simulate(TWO, { out: join(TWO, 'inside') })).rejects.toThrow(EnvironmentError);
});

test('the example in the docs runs', async () => {
  const [, example] = /```js\n([\s\S]*?)```/.exec(readFileSync(join(ROOT, 'docs/library.md'), 'utf8'));
  expect((await node(example, scratch())).stdout).toMatch(/^\[ 50, 50 \]\n(.*true\n){3}$/);
});
