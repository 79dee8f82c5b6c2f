import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { casePath } from './support/cases.ts';
import { BIN, faircell, scratch } from './support/faircell.ts';
import { natsBinary, natsServer } from './support/nats.ts';
import { requires } from './support/requires.ts';
import { fileWith } from './support/testbed.ts';

const TWO = casePath('two-stations');

async function expectRefusal(args, code, message, options) {
  const ran = await faircell(args, options);
  expect(ran.stderr).toMatch(message);
  expect(ran.stderr).not.toMatch(/^\s+at /m);
  expect([ran.code, ran.stdout, readdirSync(ran.cwd)]).toEqual([code, '', []]);
}

test.each([
  [
    'stations: [{ id: a, cache: [] }]\nregions: [{ coveredBy: [a], demand: { f1: 1e308 } }]',
    /f1: must be at most 1e100/,
  ],
  ['stations: [{ id: "\\ud800", cache: [] }]\nregions: []', /id: holds half of a Unicode character/],
  [
    'stations: [{ id: a, cache: [] }]\nregions: [{ coveredBy: [z], demand: {} }]',
    /s.yaml:2:\d+: regions\[0\].coveredBy\[0\]: unknown station "z"/,
  ],
  [
    'stations:\n - { id: a, cache: [] }\n - { id: a, cache: [] }\nregions: []',
    /s.yaml:3:\d+: stations\[1\].id: duplicate id "a"/,
  ],
  [
    'stations: [{ id: a, cache: [] }]\nregions: [{ coveredBy: [a], demand: { f1: -1 } }]',
    /regions\[0\].demand.f1: must not be negative/,
  ],
  ['stations: [{ id: a, cahce: [] }]\nregions: []', /unknown key "cahce"; did you mean "cache"/],
  ['stations: [{ id: a, cache: [] }]\nregions: []\nalgorithm: ./mine.mjs', /unknown key "algorithm"/],
])('the scenario %j is refused', (text, message) => expectRefusal(['run', fileWith('s.yaml', text)], 2, message));

test.each([
  [['--loss', '30'], /--loss: .*30% or 0.3/],
  [['--delay', '50'], /--delay: 50 needs a unit/],
  [['--algorithm', 'adm'], /did you mean "admm"/],
  [['--algorithm', './none.mjs'], /none.mjs: no such file/],
  [['--rho', '1'], /--rho is for --algorithm textbook only/],
  [['--param', 'step'], /--param: "step" must be NAME=VALUE/],
  [['--param', 'step=0.1'], /--param step is not for dqa: it takes no parameters/],
  [
    ['--event', 'kind: crash, station: a, for: 1s, every: 5s'],
    /"a crashed" recurs every 5s, .* give the event "times"/,
  ],
  [['--burst', '5'], /--burst needs --loss/],
  [['--events', 'none.yaml'], /none.yaml: no such file/],
  [['--nats', 'http://user:secret@x'], /^faircell: --nats: (?!.*secret)/],
  [['--los', '1%'], /Did you mean --loss/],
])('the flags %j are refused', (flags, message) => expectRefusal(['run', TWO, ...flags], 2, message));

test.each(['simulate', 'solve', 'sweep'])('%s points to import when it is given a list of sites', (command) =>
  expectRefusal([command, fileWith('sites.csv', 'id,lat,lon\na,52.2,0.1\n')], 2, /faircell import \S*sites.csv/),
);

test('logs says how to name a run when it finds none', () =>
  expectRefusal(['logs', 'a'], 2, /--out, name it: faircell logs a FOLDER/));

test('a bad variable is named', () =>
  expectRefusal(['simulate'], 2, /FAIRCELL_LOSS: /, { env: { FAIRCELL_LOSS: 'much' } }));

test('a server that does not answer is a failure of the environment', async () => {
  const server = await natsServer();
  await server.stop();
  await expectRefusal(['run', TWO, '--nats', server.url], 3, /cannot reach NATS at 127.0.0.1:\d+: connection refused/);
});

test('an earlier run is never overwritten', async () => {
  const cwd = scratch();
  await faircell(['simulate', TWO, '--out', 'out'], { cwd });
  const before = readFileSync(join(cwd, 'out/result.json'), 'utf8');
  expect(await faircell(['simulate', '--out', 'out'], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('would be overwritten'),
  });
  expect(readFileSync(join(cwd, 'out/result.json'), 'utf8')).toBe(before);
});

test('a folder that cannot be made is named', async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'file'), '');
  expect(await faircell(['simulate', TWO, '--out', 'file/run'], { cwd })).toMatchObject({
    code: 3,
    stderr: expect.stringContaining('cannot create the folder file/run'),
  });
});

describe.runIf(requires('mounts'))('on a disk that fills up', () => {
  test.each([
    ['simulate', 12],
    ['simulate', 36],
    ['run', 20],
    ['run', 40],
  ])('%s, with %i kB, says so and leaves no half result', async (command, kB) => {
    await natsBinary();
    // The small disk exists only in a mount namespace of this one command.
    const script = `mount -t tmpfs -o size=${kB}k none "$1" && "$2" "$3" ${command} "$4" --log-level debug --out "$1/run"; echo "exit $?"; ls "$1/run"`;
    const { stdout, stderr } = spawnSync(
      'unshare',
      ['-m', 'sh', '-c', script, 'sh', scratch(), process.execPath, BIN, TWO],
      { encoding: 'utf8' },
    );
    expect(stderr).toMatch(/faircell: cannot write .*: the disk is full/);
    expect(stdout).toMatch(/^exit 3\n/);
    expect(stdout).not.toMatch(/result\.json|\.tmp/);
  });
});
