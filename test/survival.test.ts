import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { encodeMessage } from '@faircell/wire';
import { connect } from '@nats-io/transport-node';
import { beforeAll, describe, expect, test } from 'vitest';
import { casePath, expectLoads, optimalLoads } from './support/cases.ts';
import { faircell, scratch, start } from './support/faircell.ts';
import { natsBinary, natsServer } from './support/nats.ts';
import { childrenOf, fileWith, hasLogged, logOf, resultOf, until } from './support/testbed.ts';

beforeAll(natsBinary);

// In two-stations, a has 30 of its own, b has 10, and they share 60.
const TWO = casePath('two-stations');
const FAIR = { a: 50, b: 50 };
const story = (cwd, id) => logOf(cwd, id).map(({ event }) => event);

describe.each(['dqa', 'admm'])('real processes under %s', (algorithm) => {
  const runWith = (...events) =>
    resultOf(['run', TWO, '--algorithm', algorithm, '--events', fileWith('events.json', events)]);

  test('a crash is taken over, and its own demand is unserved', async () => {
    const { result } = await runWith({ kind: 'crash', station: 'a', at: '200ms' });
    expectLoads(result.stations, { a: 0, b: 70 });
    expect(result).toMatchObject({ converged: true, demand: { cacheRelated: 100, unserved: 30 } });
  });

  test('a crashed station returns as a new process, and a new one joins', async () => {
    const { result, cwd } = await runWith(
      { kind: 'crash', station: 'a', at: '1s', for: '1s' },
      { kind: 'join', station: 'c', cache: ['f1'], regions: [1], at: '2s' },
    );
    expectLoads(result.stations, { a: 100 / 3, b: 100 / 3, c: 100 / 3 });
    expect(new Set(logOf(cwd, 'a').map(({ pid }) => pid)).size).toBe(2);
    expect(result.timeline.map(({ recoveryMs }) => recoveryMs > 0)).toEqual([true, true, true]);
  });
});

test('a partition is overclaimed while it lasts, and healed by hand', async () => {
  const run = start(['run', TWO, '--json', '--event', 'kind: partition, stations: [a], for: 1h']);
  const { cwd } = run;
  await until(() => hasLogged(cwd, 'a', 'down') && hasLogged(cwd, 'b', 'down'));
  await until(async () => (await resultOf(['status'], { cwd })).result.demand.overclaimed === 60);
  expect((await faircell(['fault', '--list'], { cwd })).stdout).toMatch(/a cut off from the rest +1 /);
  expect(await faircell(['fault', '--crash', 'z'], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('unknown station "z"'),
  });
  expect((await faircell(['fault', '--clear', '1'], { cwd })).stdout).toBe('No faults.\n');
  const result = JSON.parse((await run.done).stdout);
  expectLoads(result.stations, FAIR);
  expect(result.links.map(({ cut }) => cut > 0)).toEqual([true, true]);
  expect(result.timeline.map(({ kind, phase }) => `${kind} ${phase}`)).toEqual(['partition start', 'partition end']);
});

test('events from a file may name a file __proto__ that no station caches', async () => {
  const scenario = 'stations: [{ id: a, cache: [f] }]\nregions: [{ coveredBy: [a], demand: { f: 1, __proto__: 2 } }]';
  const run = start(['run', fileWith('odd.yaml', scenario), '--json', '--event', 'kind: pause, station: a, at: 1h']);
  await until(() => hasLogged(run.cwd, 'a', 'started'));
  const events = fileWith('events.json', [{ kind: 'demand', region: 0, file: '__proto__', value: 5 }]);
  expect((await faircell(['fault', '--events', events], { cwd: run.cwd })).stdout).toContain('__proto__');
  await faircell(['fault', '--clear'], { cwd: run.cwd });
  expect(JSON.parse((await run.done).stdout).demand.total).toBe(6);
});

test('a slow and a paused station keep their state', async () => {
  const events = [
    { kind: 'slow', station: 'a', for: '1s' },
    { kind: 'pause', station: 'b', at: '100ms', for: '1s' },
  ];
  const { result, cwd } = await resultOf(['run', TWO, '--events', fileWith('events.json', events)]);
  expectLoads(result.stations, FAIR);
  for (const id of ['a', 'b']) expect(story(cwd, id).filter((event) => event === 'started')).toHaveLength(1);
});

test.each([/nats-server/, /coordinator\.cjs/])('killing %s in mid-run does not change the answer', async (victim) => {
  const clean = (await resultOf(['simulate', casePath('small-11')])).result;
  const run = start(['run', casePath('small-11'), '--json', '--pace', '50ms']);
  await until(() => logOf(run.cwd, 'cbs-04').some(({ round }) => round > 5));
  process.kill(childrenOf(run.child).find(({ command }) => victim.test(command)).pid, 'SIGKILL');
  const { stdout, stderr } = await run.done;
  expect(stderr).toContain('starting it again');
  const result = JSON.parse(stdout);
  expect(result.stations.map(({ load }) => load)).toEqual(clean.stations.map(({ load }) => load));
  expect(result).toMatchObject({ converged: true, rounds: clean.rounds, roundsToTolerance: clean.roundsToTolerance });
});

test.each([/station\.cjs station a/, /coordinator\.cjs/])(
  'a crash of %s fails the run, and is no experiment',
  async (victim) => {
    const run = start(['run', TWO, '--pace', '1s']);
    await until(() => hasLogged(run.cwd, 'a', 'round'));
    process.kill(childrenOf(run.child).find(({ command }) => victim.test(command)).pid, 'SIGABRT');
    expect(await run.done).toMatchObject({
      code: 3,
      stderr: expect.stringContaining('ended: it crashed with SIGABRT'),
    });
  },
);

describe('the services by themselves', () => {
  const envFor = ({ url, token }) => ({ NATS_URL: url.replace('//', `//${token}@`), FAIRCELL_RUNS: 'runs' });
  const saved = (cwd) => JSON.parse(readFileSync(join(cwd, 'runs/latest/result.json'), 'utf8'));

  test('start in any order, and finish without the coordinator', async () => {
    const early = await natsServer();
    await early.stop();
    const place = { cwd: scratch(), env: envFor(early) };
    const optimum = optimalLoads('small-11');
    const [first, ...others] = Object.keys(optimum);
    const waiting = [
      start(['station', first], place),
      start(['coordinator', casePath('small-11'), '--pace', '50ms'], place),
    ];
    await until(() => waiting.every(({ output }) => output.stderr.includes('waiting for NATS')));
    await natsServer(early);
    start(['station', ...others], place);
    await until(() => Object.keys(optimum).every((id) => hasLogged(place.cwd, id, 'started')));
    waiting[1].child.kill('SIGKILL');
    expect(hasLogged(place.cwd, 'cbs-04', 'settled')).toBe(false);

    // A station's totals follow a second after it has settled.
    const lastWordOf = (id) => logOf(place.cwd, id).findLast(({ event }) => event !== 'totals');
    const lastWords = () => Object.keys(optimum).map((id) => ({ id, ...lastWordOf(id) }));
    await until(() => lastWords().every(({ event }) => event === 'settled'));
    expectLoads(lastWords(), optimum);

    const folder = realpathSync(join(place.cwd, 'runs/latest'));
    const again = start(['coordinator', casePath('small-11'), '--pace', '50ms'], place);
    await until(() => again.output.stdout.includes('The result is in'));
    expect(realpathSync(join(place.cwd, 'runs/latest'))).toBe(folder);
    expectLoads(saved(place.cwd).stations, optimum);
  });

  test('follow the frames to their end without the coordinator', async () => {
    const place = { cwd: scratch(), env: envFor(await natsServer()) };
    const frames = [{ at: '20s', demand: [{ f1: 20 }, { f1: 120 }, { f1: 60 }] }];
    const moving = fileWith('moving.json', { ...JSON.parse(readFileSync(TWO, 'utf8')), frames });
    const coordinator = start(['coordinator', moving, '--speed', '10', '--pace', '20ms'], place);
    for (const id of ['a', 'b']) start(['station', id], place);
    await until(() => ['a', 'b'].every((id) => hasLogged(place.cwd, id, 'started')));
    coordinator.child.kill('SIGKILL');

    await until(() => ['a', 'b'].every((id) => hasLogged(place.cwd, id, 'settled')));
    const rests = ['a', 'b'].map((id) => ({ id, ...logOf(place.cwd, id).find(({ event }) => event === 'settled') }));
    expectLoads(rests, { a: 100, b: 100 });
    for (const { atMs } of rests) expect(atMs).toBeGreaterThanOrEqual(2000);
  });

  test('restart with the demand that stood and what is left of a timed fault, and keep the result of stations that leave', async () => {
    const place = { cwd: scratch(), env: envFor(await natsServer()) };
    const demand = (value) => `kind: demand, region: 1, file: f1, value: ${value}`;
    const { output } = start(['coordinator', TWO, '--event', `${demand(80)}, at: 100ms`], place);
    const stations = start(['station', 'a', 'b'], place);
    await until(() => output.stdout.includes('The result is in'));
    await faircell(['fault', '--event', demand(200)], place);
    // A file of events is checked against the running scenario.
    const events = fileWith('events.json', [{ kind: 'loss', rate: '1%', for: '1h' }]);
    expect((await faircell(['fault', '--events', events], place)).code).toBe(0);
    await faircell(['restart'], place);
    const { id, atMs, forMs } = (await resultOf(['fault', '--list'], place)).result.at(-1);
    expect([atMs, forMs > 3_000_000 && forMs < 3_600_000]).toEqual([0, true]);
    await faircell(['fault', '--clear', String(id)], place);
    await until(() => existsSync(join(place.cwd, 'runs/latest/result.json')));
    const whole = saved(place.cwd);
    expectLoads(whole.stations, { a: 120, b: 120 });

    stations.child.kill('SIGKILL');
    await until(() => saved(place.cwd).outcome === 'stalled');
    expect(JSON.parse(readFileSync(join(place.cwd, 'runs/latest/result-before-outage.json'), 'utf8'))).toEqual(whole);
  });

  test('drop bad messages, take faults and restarts, and notice a killed station', async () => {
    const server = await natsServer();
    const place = { cwd: scratch(), env: envFor(server) };
    const status = async () => JSON.parse((await faircell(['status', '--json'], place)).stdout || '{}');
    const converged = (check) =>
      until(async () => {
        const result = await status();
        return result.converged && check(result) && result;
      });
    start(['coordinator', TWO], place);
    start(['station', 'a'], place);
    const b = start(['station', 'b'], place);
    await converged(() => true);
    expect(await faircell(['station', 'c'], place)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('no station "c"'),
    });

    const nats = await connect({ servers: server.url, token: server.token });
    const message = {
      attempt: 0,
      from: 'b',
      life: 0,
      sequence: 0,
      sentAtMs: 0,
      echoMs: 0,
      hears: true,
      urgent: false,
      lossOdds: 0,
      layout: 0,
      round: 0,
      ack: 0,
    };
    for (const bytes of [Buffer.from('junk'), encodeMessage(message), encodeMessage({ ...message, from: 'z' })]) {
      for (const subject of ['station.a', 'sync', 'control'])
        nats.publish(`faircell.testbed.${subject}`, bytes, { reply: 'nowhere' });
    }
    await nats.drain();
    const { messages } = await converged(({ messages }) => messages.foreign > 0);
    expect(messages).toMatchObject({ undecodable: 1, foreign: 1 });
    expect(messages.stale).toBeGreaterThan(0);

    await faircell(['fault', '--loss', '90%'], place);
    expect((await resultOf(['fault', '--loss', '30%'], place)).result.map(({ description }) => description)).toEqual([
      '30% loss on every link',
    ]);
    await faircell(['restart', '--algorithm', 'admm'], place);
    expect((await converged(({ algorithm }) => algorithm === 'admm')).messages.dropped).toBeGreaterThan(0);

    b.child.kill('SIGKILL');
    expectLoads((await converged(({ demand }) => demand.unserved === 10)).stations, { a: 90, b: 0 });
    start(['station', 'b'], place);
    const healed = await converged(({ demand }) => demand.unserved === 0);
    expectLoads(healed.stations, FAIR);
    expect(healed.timeline.map(({ kind }) => kind)).toEqual(['loss', 'down', 'up']);
  });
});
