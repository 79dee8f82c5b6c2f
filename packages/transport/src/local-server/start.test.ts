import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { EnvironmentError } from '@faircell/model';
import { connect } from '@nats-io/transport-node';
import { expect, onTestFinished, test } from 'vitest';
import { scratch } from '../../../../test/support/faircell.ts';
import { natsServer } from '../../../../test/support/nats.ts';
import { requires } from '../../../../test/support/requires.ts';
import { startLocalServer } from './start.ts';

async function client(url, token) {
  const connection = await connect({ servers: url, token, maxReconnectAttempts: -1, reconnectTimeWait: 50 });
  onTestFinished(() => connection.close());
  return connection;
}

test('listens on loopback and admits only its own token', async () => {
  const [server, other] = await Promise.all([natsServer(), natsServer()]);
  expect((await client(server.url, server.token)).info).toMatchObject({ host: '127.0.0.1', port: server.port });
  await expect(client(server.url, undefined)).rejects.toThrow(/Authorization/);
  await expect(client(server.url, other.token)).rejects.toThrow(/Authorization/);
});

test.runIf(requires('ps'))(
  'leads its own process group, with no token in its arguments and no settings file left',
  async () => {
    const { child, token } = await natsServer();
    const [group, ...args] = execFileSync('ps', ['-ww', '-o', 'pgid=,args=', '-p', `${child.pid}`], {
      encoding: 'utf8',
    })
      .trim()
      .split(/\s+/);
    expect(Number(group)).toBe(child.pid);
    expect(args.join(' ')).not.toContain(token);
    expect(existsSync(child.spawnargs[child.spawnargs.indexOf('--config') + 1])).toBe(false);
  },
);

test.each(['1e5', 'true', 'a "b" \\ $HOME #{é}'])('takes the token %s as text', async (token) => {
  const server = await natsServer({ token });
  expect((await client(server.url, token)).info.auth_required).toBe(true);
});

test('a client reconnects to a restart on the same port and token', async () => {
  const first = await natsServer();
  const connection = await client(first.url, first.token);
  const firstId = connection.info.server_id;
  await first.stop();
  await natsServer({ port: first.port, token: first.token });
  await expect.poll(() => connection.info?.server_id ?? firstId, { timeout: 60_000 }).not.toBe(firstId);
  await connection.flush();
});

test.runIf(requires('posix'))('stop ends a stopped server, and can be called twice', async () => {
  const { child, stop } = await natsServer();
  child.kill('SIGSTOP');
  await stop();
  await stop();
  expect(child.signalCode).toBe('SIGKILL');
});

// Windows words it differently.
test.runIf(requires('posix'))('says that the port is taken', async () => {
  const { port } = await natsServer();
  await expect(natsServer({ port })).rejects.toThrow(new RegExp(`cannot start .*${port}.*address already in use`));
});

test('says that the program is missing', async () => {
  const binary = join(scratch(), 'nats-server');
  await expect(startLocalServer(binary)).rejects.toEqual(
    new EnvironmentError(`cannot start the NATS server ${binary}: no such file or folder`),
  );
});
