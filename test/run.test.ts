import { appendFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { casePath, expectLoads, optimalLoads } from './support/cases.ts';
import { faircell, scratch, start } from './support/faircell.ts';
import { natsBinary, natsContainer, natsServer } from './support/nats.ts';
import { requires } from './support/requires.ts';
import { childrenOf, fileWith, hasLogged, logOf, resultOf, stillAlive, until } from './support/testbed.ts';

beforeAll(natsBinary);

const loadsOf = ({ stations }) => stations.map(({ load }) => load);

test('with no arguments it shows progress and a table, and leaves a whole folder', async () => {
  const { code, stdout, stderr, cwd } = await faircell(['run']);
  expect(code).toBe(0);
  expect(stderr).toMatch(/round \d+ +load error/);
  expect(stdout).toMatch(/cbs-12 +\d[\s\S]*Rounds: \d+[\s\S]*Messages: \d+ sent, 0 dropped[\s\S]*Converged/);
  expect(stdout + stderr).not.toContain('\x1b');
  expect(readdirSync(join(cwd, 'runs/latest'))).toEqual(
    expect.arrayContaining(['result.json', 'trace.csv', 'scenario.json', 'settings.json', 'events.json']),
  );
  const story = await faircell(['logs', 'cbs-03'], { cwd });
  expect(story.stdout).toMatch(
    /started .* with .*cbs-02[\s\S]*round \d+: load [\d.]+, residual[\s\S]*settled in round/,
  );
  expect((await faircell(['logs', 'cbs-3'], { cwd })).stderr).toContain('did you mean "cbs-03"');
});

test.each(['dqa', 'textbook'])('run and simulate agree round for round with %s', async (algorithm) => {
  const [real, virtual] = await Promise.all(
    ['run', 'simulate'].map((command) =>
      resultOf([command, casePath('small-11'), '--algorithm', algorithm, '--log-level', 'debug']),
    ),
  );
  const rounds = ({ cwd }, id) =>
    logOf(cwd, id)
      .filter(({ event }) => event === 'round')
      .map(({ round, load, residual }) => [round, load, residual]);
  for (const { id, round } of virtual.result.stations) {
    expect(rounds(real, id)).toHaveLength(round);
    expect(rounds(real, id)).toEqual(rounds(virtual, id));
  }
  expect(real.result.roundsToTolerance).toBe(virtual.result.roundsToTolerance);
  expect(logOf(real.cwd, 'cbs-04').map(({ event }) => event)).toEqual(expect.arrayContaining(['sent', 'received']));
});

test('with 30% loss the loads equal those of a clean run, and the drops and resends show', async () => {
  const clean = await resultOf(['simulate', casePath('small-11')]);
  const { result, cwd } = await resultOf(['run', casePath('small-11'), '--delay', '5ms'], {
    env: { FAIRCELL_LOSS: '30%' },
  });
  expect(loadsOf(result)).toEqual(loadsOf(clean.result));
  expect(result.messages.dropped / result.messages.sent).toBeCloseTo(0.3, 1);
  for (const link of result.links) expect(link.meanDelayMs).toBeGreaterThanOrEqual(5);
  expect(logOf(cwd, 'cbs-04')).toContainEqual(
    expect.objectContaining({ event: 'resend', neighbour: expect.stringMatching(/^cbs-/) }),
  );
});

test.each([[['--algorithm', 'admm']], [['--on-loss', 'proceed']]])(
  '%j goes on without lost messages',
  async (flags) => {
    const { result, cwd } = await resultOf([
      'run',
      casePath('two-stations'),
      '--loss',
      '30%',
      '--corrupt',
      '10%',
      ...flags,
    ]);
    expect(result.converged).toBe(true);
    expect(result.messages.undecodable).toBeGreaterThan(0);
    expect(hasLogged(cwd, 'a', 'timeout')).toBe(true);
  },
);

test('with 100% loss it exits 1 and names the silent links', async () => {
  const { code, result, stderr } = await resultOf(['run', casePath('two-stations'), '--loss', '100%']);
  expect([code, result.converged]).toEqual([1, false]);
  expect(stderr).toContain('Silent links: a -> b, b -> a');
});

test('several stations can share a process', async () => {
  const { result } = await resultOf(['run', casePath('paper-250m'), '--stations-per-process', '20']);
  expectLoads(result.stations, optimalLoads('paper-250m'));
  expect(new Set(result.stations.map(({ pid }) => pid)).size).toBe(3);
});

test('two runs with the same ids share a server, whose token reaches no file and no output', async () => {
  const { url, token } = await natsServer();
  const nats = url.replace('//', `//${token}@`);
  const runs = await Promise.all(
    ['two-stations', 'near-tie'].map((name) => resultOf(['run', casePath(name), '--nats', nats, '--pace', '20ms'])),
  );
  expectLoads(runs[0].result.stations, optimalLoads('two-stations'));
  expectLoads(runs[1].result.stations, optimalLoads('near-tie'));
  const { cwd, stdout, stderr } = runs[0];
  const files = readdirSync(join(cwd, 'runs/latest/'), { recursive: true }).filter((name) => name.includes('.'));
  expect(
    [stdout, stderr, ...files.map((name) => readFileSync(join(cwd, 'runs/latest', name), 'utf8'))].join(),
  ).not.toContain(token);
});

test.runIf(requires('docker'))('it runs on NATS in a container', async () => {
  const { url } = await natsContainer();
  const { result } = await resultOf(['run', casePath('small-11')], { env: { NATS_URL: url } });
  expectLoads(result.stations, optimalLoads('small-11'));
});

test('ids stay text in subjects, file names and objects', async () => {
  const ids = ['../x', 'a.*', '__proto__', '<b>', '=1+1', '$HOME', '-x', 'é >', '%s'];
  const scenario = `{"stations": ${JSON.stringify(ids.map((id) => ({ id, cache: ['__proto__'] })))}, "regions": [{"coveredBy": ${JSON.stringify(ids)}, "demand": {"__proto__": 90}}]}`;
  const { result, cwd } = await resultOf(['run', fileWith('odd.json', scenario), '--out', 'out']);
  expect(result.stations.map(({ id, load }) => [id, load])).toEqual(ids.map((id) => [id, expect.closeTo(10, 5)]));
  expect([readdirSync(cwd), readdirSync(join(cwd, 'out/logs')).length]).toEqual([['out'], ids.length]);
  expect((await faircell(['logs', '../x', 'out'], { cwd })).stdout).toContain('with $HOME, %s, -x');
});

test('a log that two stations share, as where file names ignore case, is told apart', async () => {
  const { cwd } = await faircell(['simulate', casePath('two-stations')]);
  const alone = (await faircell(['logs', 'a'], { cwd })).stdout;
  appendFileSync(join(cwd, 'runs/latest/logs/a.log'), readFileSync(join(cwd, 'runs/latest/logs/b.log')));
  expect(alone).toContain('settled');
  expect((await faircell(['logs', 'a'], { cwd })).stdout).toBe(alone);
});

test('without symbolic links, the latest run is still found', async () => {
  const cwd = scratch();
  const noLinks = fileWith(
    'no-links.cjs',
    `require('fs').symlinkSync = () => { throw new Error('EPERM'); }; require('module').syncBuiltinESMExports();`,
  );
  await faircell(['simulate', casePath('small-11')], { cwd });
  await faircell(['simulate', casePath('two-stations')], {
    cwd,
    env: { NODE_OPTIONS: `--require ${JSON.stringify(noLinks)}` },
  });
  expect(readdirSync(join(cwd, 'runs'))).not.toContain('latest');
  expect((await faircell(['logs', 'a'], { cwd })).stdout).toContain('settled');
  expect((await faircell(['report'], { cwd })).code).toBe(0);
  expect((await resultOf(['simulate', 'runs/latest'], { cwd })).result.stations).toHaveLength(2);
});

test('logs finds a run that --out has put nearby, and points to one that is newer than runs/latest', async () => {
  const cwd = scratch();
  await faircell(['simulate', casePath('two-stations'), '--out', 'first'], { cwd });
  expect(await faircell(['logs', 'a'], { cwd })).toMatchObject({ code: 0, stderr: 'This is the run in first.\n' });
  await faircell(['simulate', 'first'], { cwd });
  await faircell(['simulate', 'first', '--out', 'second'], { cwd });
  expect((await faircell(['logs', 'a'], { cwd })).stderr).toContain('name it: faircell logs a second');
});

test('parameters reach a plug-in, from flags and from the variable, and again when its folder is repeated', async () => {
  const plugIn = fileWith(
    'tell.mjs',
    'export default { valuesPerShare: 0, start({ params }) { throw new Error(JSON.stringify(params)); } };',
  );
  const cwd = scratch();
  const told = async (args, env) => (await faircell(['simulate', ...args, '--algorithm', plugIn], { cwd, env })).stderr;
  expect(await told([casePath('two-stations')], { FAIRCELL_PARAM: 'step=1e-1,rule=a,b,fast=true' })).toContain(
    '{"step":0.1,"rule":"a,b","fast":true}',
  );
  expect(await told(['runs/latest', '--param', 'step=2', '--param', 'more=x=y'])).toContain(
    '{"step":2,"rule":"a,b","fast":true,"more":"x=y"}',
  );
});

test('Ctrl-C keeps the partial result, and leaves no process behind', async () => {
  const run = start(['run', casePath('two-stations'), '--pace', '1s']);
  await until(() => hasLogged(run.cwd, 'a', 'round'));
  const children = childrenOf(run.child);
  expect(children).toHaveLength(5);
  run.child.kill('SIGINT');
  expect((await run.done).code).toBe(1);
  const result = JSON.parse(readFileSync(join(run.cwd, 'runs/latest/result.json'), 'utf8'));
  expect(result).toMatchObject({ converged: false, outcome: 'interrupted' });
  expect(result.stations[0].load).toBeGreaterThan(30);
  await until(() => stillAlive(children).length === 0);
});

test('a killed launcher leaves no process behind, not even a paused one', async () => {
  const run = start(['run', casePath('two-stations'), '--event', 'kind: pause, station: a, for: 1h']);
  await until(() => childrenOf(run.child).some(({ state }) => state === 'T'));
  const children = childrenOf(run.child);
  run.child.kill('SIGKILL');
  await until(() => stillAlive(children).length === 0);
  expect(existsSync(join(run.cwd, 'runs/latest/result.json'))).toBe(false);
});

test('a simulation repeats byte for byte from its seed, and from its folder', async () => {
  const cwd = scratch();
  const faults = [
    '--algorithm',
    'admm',
    '--loss',
    '30%',
    '--delay',
    '5ms',
    '--jitter',
    '3ms',
    '--event',
    'kind: crash, station: cbs-04, at: 50ms, for: 5s',
  ];
  await Promise.all([
    faircell(['simulate', casePath('small-11'), ...faults, '--seed', '7', '--out', 'first'], { cwd }),
    faircell(['simulate', casePath('small-11'), ...faults, '--seed', '8', '--out', 'other'], { cwd }),
  ]);
  await faircell(['simulate', 'first', '--out', 'again'], { cwd });
  const content = (folder) =>
    ['result.json', 'trace.csv', 'logs/cbs-04.log', 'logs/cbs-06.log'].map((name) =>
      readFileSync(join(cwd, folder, name), 'utf8'),
    );
  expect(content('again')).toEqual(content('first'));
  expect(content('other')[0]).not.toBe(content('first')[0]);
});

test("a flag replaces the fault of its kind in a run's folder, and a fault on no link is pointed out", async () => {
  const { cwd } = await faircell(['simulate', '--loss', '30%', '--burst', '4', '--algorithm', 'admm']);
  const stray = 'kind: loss, rate: 100%, from: cbs-01, to: cbs-12';
  const { result, stderr } = await resultOf(
    ['simulate', 'runs/latest', '--loss', '0', '--algorithm', 'dqa', '--event', stray],
    { cwd },
  );
  expect(result.messages.dropped).toBe(0);
  expect(stderr).toContain('"100% loss from cbs-01 to cbs-12" is on no link');
  expect(JSON.parse(readFileSync(join(cwd, 'runs/latest/settings.json'), 'utf8')).onLoss).toBe('wait');
});
