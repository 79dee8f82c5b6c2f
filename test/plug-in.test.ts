import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { casePath, expectLoads, optimalLoads } from './support/cases.ts';
import { faircell, ROOT, scratch } from './support/faircell.ts';
import { natsBinary } from './support/nats.ts';
import { fileWith, resultOf } from './support/testbed.ts';

beforeAll(natsBinary);

const SHIFT = join(ROOT, 'deploy/algorithms/shift.mjs');
const TWO = casePath('two-stations');
const plugIn = (round) =>
  fileWith('mine.mjs', `export default { valuesPerShare: 1, start: () => (station) => { ${round} } };`);

test.each([
  ['simulate', 'weighted'],
  ['simulate', 'near-tie'],
  ['run', 'small-11'],
])('the example survives loss and a crash in %s on %s', async (command, name) => {
  const station = Object.keys(optimalLoads(name)).at(-1);
  const { result } = await resultOf([
    command,
    casePath(name),
    '--algorithm',
    SHIFT,
    '--loss',
    '10%',
    '--event',
    `kind: restart, station: ${station}, at: 500ms`,
  ]);
  expect(result.converged).toBe(true);
  expectLoads(result.stations, optimalLoads(name));
});

test.each([
  ['simulate', 'throw new Error("oops")', 'oops (mine.mjs:1)'],
  ['simulate', 'station.buckets[0].amount = NaN', 'an amount is NaN'],
  ['simulate', 'station.buckets[0].amount = -1', 'the amount -1 is not within 0 to 60'],
  ['simulate', 'station.buckets[0].shares[0].say[0] = Infinity', 'it says Infinity'],
  ['run', 'throw new Error("oops")', 'oops'],
])('%s names the station and the round of: %s', async (command, mistake, cause) => {
  const { code, stderr } = await faircell([
    command,
    TWO,
    '--algorithm',
    plugIn(`if (station.id === 'b' && station.round === 3) ${mistake};`),
  ]);
  expect(stderr).toContain(`faircell: the algorithm failed at station b in round 3: ${cause}`);
  expect(code).toBe(2);
});

test('a plug-in that stands still is never called converged', async () => {
  const { code, result } = await resultOf(['simulate', TWO, '--algorithm', plugIn('')]);
  expect([code, result.outcome, result.stations[0].state]).toEqual([1, 'stalled', 'working']);
});

test("a run's folder does not load the plug-in that it names", async () => {
  const { cwd } = await faircell(['simulate', TWO, '--algorithm', SHIFT, '--out', 'first']);
  expect(await faircell(['simulate', 'first'], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('files never load code'),
  });
});

test('a plug-in that hangs is not converged, and what it prints stays out of the result', async () => {
  const hanging = plugIn("console.log('hello'); while (station.id === 'a' && station.round === 3);");
  const { code, result, stderr } = await resultOf(['run', TWO, '--algorithm', hanging]);
  expect([code, result.message]).toEqual([1, expect.stringContaining('Down: a')]);
  expect(stderr).toContain('hello');
});

test.each([['compose'], ['sweep', '--seeds', '1']])(
  "what a plug-in logs stays out of %s's output",
  async (command, ...flags) => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'loud.mjs'), `console.log('hello');\n${readFileSync(SHIFT, 'utf8')}`);
    const { code, stdout, stderr } = await faircell([command, TWO, '--algorithm', './loud.mjs', ...flags], { cwd });
    expect([code, stdout.includes('hello'), stderr.includes('hello')]).toEqual([0, false, true]);
  },
);
