import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { casePath, expectFeasibleRouting, expectLoads, optimalLoads } from './support/cases.ts';
import { BIN, ROOT, scratch } from './support/faircell.ts';
import { makeHosts } from './support/namespaces.ts';
import { natsBinary } from './support/nats.ts';
import { requires } from './support/requires.ts';

const MAKE_HOSTS = join(ROOT, 'deploy/cluster/make-hosts');
// Set aside for documentation, and here only inside the test's own namespaces.
const ADDRESSES = ['192.0.2.1', '192.0.2.2', '192.0.2.3'];
const CASE = 'paper-250m';

const eventually = (check) => vi.waitFor(check, { timeout: 120_000, interval: 200 });

function makeFolders(addresses) {
  const folder = join(scratch(), 'cluster');
  execFileSync(MAKE_HOSTS, [folder, ...addresses]);
  return addresses.map((address) => join(folder, address));
}

/** Three hosts, each with its server running, as docs/cluster.md sets them up. */
async function startCluster() {
  const binary = await natsBinary();
  const folders = makeFolders(ADDRESSES);
  const hosts = makeHosts(ADDRESSES).map(({ address, start }, index) => {
    const cwd = folders[index];
    const withSettings = ['sh', '-c', '. ./faircell.env && exec "$@"', 'sh'];
    return {
      address,
      cwd,
      start,
      server: start([binary, '--config', 'nats.conf'], { cwd }),
      faircell: (...args) => start([...withSettings, process.execPath, BIN, ...args], { cwd }),
      monitor: async (page) => {
        const script = `fetch('http://127.0.0.1:8222/${page}').then((reply) => reply.text()).then(console.log)`;
        return JSON.parse((await start([process.execPath, '-e', script]).done).stdout);
      },
    };
  });
  for (const { monitor } of hosts)
    await eventually(async () => {
      const { routes } = await monitor('routez');
      expect(new Set(routes.map((route) => route.remote_id)).size).toBe(2);
    });
  const password = /PASSWORD: "(\w+)"/.exec(readFileSync(join(folders[0], 'host.conf'), 'utf8'))[1];
  return { hosts, password };
}

describe.runIf(requires('namespaces', 'openssl', 'bash'))('a cluster of three servers', () => {
  test('reaches the optimum, also when a server is killed in mid-run, and keeps its password', async () => {
    const { hosts, password } = await startCluster();
    const [first, second, third] = hosts;
    const services = [
      first.faircell('coordinator', casePath(CASE), '--log-level', 'debug'),
      ...hosts.map((host, index) =>
        host.faircell('station', '--scenario', casePath(CASE), '--share', `${index + 1}/3`, '--runs', 'runs'),
      ),
    ];
    const status = async () => JSON.parse((await third.faircell('status', '--json').done).stdout);
    const expectOptimum = async () => {
      const result = await eventually(async () => {
        const saved = JSON.parse(readFileSync(join(first.cwd, 'runs/latest/result.json'), 'utf8'));
        expect(saved.converged).toBe(true);
        return saved;
      });
      expectLoads(result.stations, optimalLoads(CASE));
      expectFeasibleRouting(result, CASE);
    };
    await expectOptimum();
    // Each host's stations use its own server, over TLS.
    for (const { address, monitor } of hosts) {
      const { connections } = await monitor('connz');
      expect(connections.length).toBeGreaterThan(0);
      for (const { ip, tls_version } of connections) expect([ip, tls_version]).toEqual([address, '1.3']);
    }

    // The first server carries the coordinator as well as a third of the stations. The delay keeps the run unfinished.
    expect((await second.faircell('fault', '--delay', '500ms').done).code).toBe(0);
    expect((await second.faircell('restart').done).code).toBe(0);
    await eventually(async () => expect((await status()).rounds).toBeGreaterThan(2));
    first.server.child.kill('SIGKILL');
    await first.server.done;
    expect(existsSync(join(first.cwd, 'runs/latest/result.json'))).toBe(false);
    await eventually(async () => expect((await second.faircell('fault', '--clear').done).code).toBe(0));
    await expectOptimum();
    expect(services[1].output.stdout).toContain('NATS is back');
    expectLoads((await status()).stations, optimalLoads(CASE));

    const files = hosts.flatMap(({ cwd }) =>
      readdirSync(join(cwd, 'runs'), { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile() && !entry.name.endsWith('.tmp'))
        .map((entry) => join(entry.parentPath, entry.name)),
    );
    expect(files.filter((path) => path.endsWith('.log')).length).toBeGreaterThanOrEqual(2 * 51);
    const printed = [...services, ...hosts.map(({ server }) => server)].flatMap(({ output }) => Object.values(output));
    const texts = [...files.map((path) => readFileSync(path, 'utf8')), ...printed];
    expect(texts.filter((text) => text.includes(password) || text.includes('PRIVATE KEY')).length).toBe(0);
  });

  test('refuses a client without the password, and a client refuses a server that it cannot trust', async () => {
    const { hosts, password } = await startCluster();
    const [{ address, cwd, start }, other] = hosts;
    const ca = join(cwd, 'ca.pem');
    const refusal = async (url, ...flags) => {
      const { code, stdout, stderr } = await start([process.execPath, BIN, 'station', 'a', '--nats', url, ...flags])
        .done;
      expect(stdout + stderr).not.toMatch(new RegExp(`${password}|wrong-one`));
      return `${code} ${stderr}`;
    };
    const refused = `3 faircell: NATS at ${other.address}:4222 refused the credentials, or needs some\n`;
    expect(await refusal(`tls://${other.address}`, '--nats-ca', ca)).toBe(refused);
    expect(await refusal(`tls://faircell:wrong-one@${other.address}`, '--nats-ca', ca)).toBe(refused);

    const untrusted = /^3 faircell: no secure connection/;
    const strangersCa = join(makeFolders([address])[0], 'ca.pem');
    expect(await refusal(`tls://faircell:${password}@${address}`, '--nats-ca', strangersCa)).toMatch(untrusted);
    expect(await refusal(`nats://faircell:${password}@${address}`)).toMatch(untrusted);
    // The same server, by an address that its certificate does not name.
    expect(await refusal(`tls://faircell:${password}@127.0.0.1`, '--nats-ca', ca)).toMatch(untrusted);
  });

  test('a server that is known by name and wants a client certificate admits only a client that has one', async () => {
    const [cwd, otherFolder] = makeFolders(['localhost', 'other']);
    const [{ start }] = makeHosts(ADDRESSES.slice(0, 1));
    const tls = ['--tlsverify', '--tlscert', 'server.pem', '--tlskey', 'server-key.pem', '--tlscacert', 'ca.pem'];
    const server = start([await natsBinary(), ...tls], { cwd });
    await eventually(() => expect(server.output.stderr).toContain('Server is ready'));
    const run = (...flags) =>
      start([process.execPath, BIN, 'run', casePath('two-stations'), '--nats', 'localhost', ...flags], {
        cwd: otherFolder,
      }).done;
    const withKey = (key) => run('--nats-ca', 'ca.pem', '--nats-cert', 'server.pem', '--nats-key', key);

    expect(await withKey('server-key.pem')).toMatchObject({ code: 0 });
    expect(await run('--nats-ca', 'ca.pem')).toMatchObject({
      code: 3,
      stderr: expect.stringContaining('wants a client certificate'),
    });
    expect(await withKey(join(cwd, 'server-key.pem'))).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('cannot use'),
    });
    expect(await run('--nats-ca', 'host.conf')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('host.conf holds no certificate'),
    });
    expect(await run('--nats-creds', 'host.conf')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('host.conf is not a NATS credentials file'),
    });
  });
});

test.runIf(requires('openssl', 'bash'))('make-hosts overwrites nothing, and takes only host names', () => {
  const folder = scratch();
  const run = (...args) => spawnSync(MAKE_HOSTS, args, { cwd: folder, encoding: 'utf8' });
  expect(run('.', 'a')).toMatchObject({ status: 2, stderr: expect.stringContaining('exists') });
  expect(run('new', 'a', '../b')).toMatchObject({ status: 2, stderr: expect.stringContaining('"../b" is not') });
  expect(run('new', 'a', 'A')).toMatchObject({ status: 2, stderr: expect.stringContaining('named twice') });
  expect(readdirSync(folder)).toEqual([]);
});
