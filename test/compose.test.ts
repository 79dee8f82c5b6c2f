import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { expectLoads } from './support/cases.ts';
import { freshCheckout, handOver, ORDINARY_USER } from './support/checkout.ts';
import { composeProject } from './support/compose.ts';
import { faircell, ROOT, scratch } from './support/faircell.ts';
import { requires } from './support/requires.ts';

const eventually = (check) => vi.waitFor(check, { timeout: 120_000, interval: 500 });
const savedResult = (folder) => JSON.parse(readFileSync(join(folder, 'runs/latest/result.json'), 'utf8'));

async function centralLoads(...args) {
  const { stations } = JSON.parse((await faircell(['solve', ...args, '--json'])).stdout);
  return Object.fromEntries(stations.map(({ id, load }) => [id, load]));
}

/** The testbed's optimum, and that of the testbed without one station. */
async function testbedOptima(without) {
  const path = join(ROOT, 'deploy/scenarios/testbed.yaml');
  const explicit = JSON.parse((await faircell(['expand', path, '--json'])).stdout);
  explicit.stations.find(({ id }) => id === without).cache = [];
  const reduced = join(scratch(), 'reduced.json');
  writeFileSync(reduced, JSON.stringify(explicit));
  return [await centralLoads(path), await centralLoads(reduced)];
}

describe.runIf(requires('docker'))('docker compose', () => {
  test('runs an experiment from a fresh clone, and can be steered and broken', { timeout: 600_000 }, async () => {
    const [optimum, optimumWithout] = await testbedOptima('cbs-03');
    const home = scratch();
    const folder = freshCheckout(home);
    handOver(home);
    const variables = { FAIRCELL_DELAY: '10ms', FAIRCELL_PACE: '10ms' };
    const { docker, compose, services, dashboard } = await composeProject(folder, variables);
    await compose('--env-file', 'deploy/lossy.env', 'up', '--detach', '--build');
    const started = await services();
    // Compose 1.29 takes a second to start, so the polls go to the engine.
    const inside = (...args) => docker(['exec', started.coordinator.Id, 'faircell', ...args]);
    const settledOn = (loads) =>
      eventually(async () => {
        const result = JSON.parse(await inside('status', '--json'));
        expect(result.converged).toBe(true);
        expectLoads(result.stations, loads);
        return result;
      });

    const lossy = await eventually(() => savedResult(folder));
    expect(lossy.converged).toBe(true);
    expectLoads(lossy.stations, optimum);
    expect(lossy.messages.dropped / lossy.messages.sent).toBeCloseTo(0.3, 1);
    for (const { meanDelayMs } of lossy.links) expect(meanDelayMs).toBeGreaterThanOrEqual(9);
    expect(readdirSync(join(folder, 'runs/latest/logs'))).toHaveLength(12);
    expect(await compose('logs', 'cbs-03')).toMatch(/settled/);
    expect(await compose('exec', '-T', 'coordinator', 'faircell', 'status')).toContain('cbs-12');
    expect(await inside('logs', 'cbs-03')).toMatch(/settled/);

    const { setup, ...lasting } = started;
    expect(setup.State).toMatchObject({ Running: false, ExitCode: 0 });
    expect(Object.keys(lasting)).toEqual(
      expect.arrayContaining(['nats', 'coordinator', 'dashboard', ...Object.keys(optimum)]),
    );
    for (const { Config } of Object.values(lasting)) expect(Config.User).toMatch(/^[1-9]\d*:[1-9]\d*$/);
    expect(await docker(['exec', started['cbs-03'].Id, 'id', '-u'])).toBe('1000\n');

    const [, ...natsCheck] = started.nats.Config.Healthcheck.Test;
    await docker(['exec', '--env', 'http_proxy=http://127.0.0.1:1', started.nats.Id, ...natsCheck]);

    expect(await compose('logs', 'dashboard')).toContain(dashboard);
    expect(await (await fetch(dashboard)).text()).toMatch(/<title>faircell/);
    const published = Object.values(started).flatMap(({ NetworkSettings }) => Object.values(NetworkSettings.Ports));
    expect(published.flatMap((ports) => ports ?? [])).toEqual([
      { HostIp: '127.0.0.1', HostPort: new URL(dashboard).port },
    ]);

    await inside('fault', '--clear');
    expect(await inside('fault', '--duplicate', '20%')).toContain('20%');
    await inside('restart');
    const second = await settledOn(optimum);
    expect(second.messages.dropped).toBe(0);
    expect(second.links.some(({ duplicated }) => duplicated > 0)).toBe(true);

    await compose('kill', 'cbs-03');
    await settledOn(optimumWithout);
    await compose('restart', 'nats', 'coordinator');
    await compose('start', 'cbs-03');
    await settledOn(optimum);
    expect(await compose('logs', 'coordinator')).toContain('resuming the run');
    await eventually(async () => {
      const now = await services();
      for (const name of ['nats', 'coordinator', 'dashboard']) expect(now[name].State.Health.Status).toBe('healthy');
    });
    expect(await (await fetch(`${dashboard}/api/status`)).text()).toContain('cbs-03');

    await compose('stop', 'coordinator');
    expectLoads(savedResult(folder).stations, optimum);

    // The stations are the same, so only two services need to start again.
    const rushHour = ['compose', '--env-file', 'deploy/rush-hour.env', 'up', '--detach', '--no-deps'];
    await docker([...rushHour, 'setup', 'coordinator'], { FAIRCELL_SPEED: '30' });
    const evening = await centralLoads(join(ROOT, 'deploy/scenarios/rush-hour.yaml'), '--at', '60s');
    await eventually(() => expectLoads(savedResult(folder).stations, evening));
    expect(savedResult(folder).tracking.durationMs).toBe(2000);

    await compose('stop');
    expect(readdirSync(join(folder, 'runs')).filter((name) => /^\d/.test(name))).toHaveLength(3);

    // The engine made ./runs as root, and the services wrote into it as a third user.
    const asOwner = (script) => execFileSync('sh', ['-ec', script], { cwd: folder, ...ORDINARY_USER });
    expect(statSync(join(folder, 'runs')).mode & 0o002).toBe(0);
    asOwner('mkdir runs/mine; ln -sfn mine runs/latest; cat runs/2*/result.json runs/2*/logs/cbs-03.log; rm -r runs');
    expect(existsSync(join(folder, 'runs'))).toBe(false);
  });

  test('runs odd ids, a joining station and a plug-in from private files in another folder', async () => {
    const folder = scratch();
    const ids = ['$HOME', '../x', 'a.*', '-x', 'nats', 'A', 'a'];
    const files = {
      'odd: $1.json': {
        stations: ids.map((id) => ({ id, cache: ['f'] })),
        regions: [{ coveredBy: ids, demand: { f: 80 } }],
      },
      'join.json': [{ kind: 'join', station: 'no', cache: ['f'], regions: [0], at: '500ms' }],
    };
    for (const [name, value] of Object.entries(files)) writeFileSync(join(folder, name), JSON.stringify(value));
    const evenSplit = `export default { valuesPerShare: 0, start: () => ({ buckets }) => {
      for (const bucket of buckets) bucket.amount = bucket.demand / (bucket.shares.length + 1);
    } };`;
    writeFileSync(join(folder, 'even.mjs'), evenSplit);
    const args = ['compose', 'odd: $1.json', '--events', 'join.json', '--pace', '0'];
    writeFileSync(join(folder, 'docker-compose.yml'), (await faircell(args, { cwd: folder })).stdout);
    handOver(folder);

    const { docker, compose } = await composeProject(folder, { FAIRCELL_ALGORITHM: './even.mjs' });
    await compose('up', '--detach');
    const result = await eventually(() => savedResult(folder));
    expect(result).toMatchObject({ converged: true, algorithm: expect.stringContaining('even.mjs') });
    expectLoads(result.stations, Object.fromEntries([...ids, 'no'].map((id) => [id, 10])));

    await expect(docker(['compose', 'run', '--rm', '-T', 'setup'], { FAIRCELL_EVENTS: '../e.yaml' })).rejects.toThrow(
      "FAIRCELL_EVENTS: ../e.yaml must be a relative path inside the Compose file's folder",
    );
  });
});
