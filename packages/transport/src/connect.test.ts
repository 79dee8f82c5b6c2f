import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createConnection, createServer } from 'node:net';
import { pipeline } from 'node:stream';
import { createServer as createSecureServer } from 'node:tls';
import { describe, expect, onTestFinished, test } from 'vitest';
import { configuredNats, loopbackCertificate } from '../../../test/support/configured-nats.ts';
import { natsServer } from '../../../test/support/nats.ts';
import { freePort } from '../../../test/support/ports.ts';
import { requires } from '../../../test/support/requires.ts';
import { endpointOf, parseNatsUrls } from './address.ts';
import { Dialler } from './connect.ts';

/** It would wait for ever, so each failure below is one that ends the waiting. */
async function connection(urls, more = {}, waitMs = 1e9) {
  const nats = await new Dialler({ ...parseNatsUrls(urls), ...more }).connect({ waitMs });
  onTestFinished(() => nats.close());
  return nats;
}

const isSecure = async (...args) => (await connection(...args)).protocol.transport.isEncrypted();

async function addressOf(server) {
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `127.0.0.1:${server.address().port}`;
}

/** A server that accepts and says nothing, as a frozen one does. */
async function frozenServer() {
  const closings = [];
  const server = createServer((socket) =>
    closings.push(new Promise((end) => socket.resume().on('error', end).on('close', end))),
  );
  return { server, closings, address: await addressOf(server) };
}

test('every dial that times out is hung up', async () => {
  const { address, closings } = await frozenServer();
  await expect(connection(address, {}, 0)).rejects.toThrow(`cannot reach NATS at ${address}: no answer in time`);
  expect(await Promise.all(closings)).toHaveLength(2);
});

test('a dial that is called off ends at once, and is hung up', { timeout: 15_000 }, async () => {
  const { server, address, closings } = await frozenServer();
  const controller = new AbortController();
  const dialling = new Dialler(parseNatsUrls(address)).connect({ waitMs: 1e9 }, controller.signal);
  await once(server, 'connection');
  controller.abort();
  await expect(dialling).rejects.toBe(controller.signal.reason);
  await Promise.all(closings);
});

test('another kind of server is told from NATS', async () => {
  const address = await addressOf(createServer((socket) => socket.resume().write('SSH-2.0\r\n')));
  await expect(connection(address, {}, 0)).rejects.toThrow('not a NATS server');
});

test('wrong credentials are refused also while the last server of the list is down', async () => {
  const { url } = await natsServer();
  await expect(connection(`${url},127.0.0.1:${await freePort()}`, { token: 'wrong' })).rejects.toThrow(
    'refused the credentials',
  );
});

test('the first server is preferred, and the next one once that is lost', async () => {
  const servers = [await configuredNats(), await configuredNats()];
  const dialler = new Dialler(parseNatsUrls(servers.join()));
  for (const server of [...servers, servers[0]]) {
    const nats = await dialler.connect({ waitMs: 1e9 });
    expect(nats.getServer()).toBe(server);
    await nats.close();
  }
});

test.each([
  [['max_connections: 1'], 'its max_connections'],
  [
    ['accounts { A { users: [{ user: u, password: p }], limits { max_connections: 1 } } }'],
    "the account's max_connections",
  ],
])('%j admits one client, and names the limit to the next', async (settings, limit) => {
  const url = `u:p@${await configuredNats(...settings)}`;
  await connection(url);
  await expect(connection(url)).rejects.toThrow(`admits no more clients: raise ${limit}`);
});

describe.runIf(requires('openssl'))('TLS', () => {
  test('a server is known by its IP address, and by no name that its certificate lacks', async () => {
    const { tls, certFile: caFile } = loopbackCertificate();
    const address = await configuredNats(tls());
    expect(await isSecure(address, { caFile })).toBe(true);
    await expect(connection(address.replace('127.0.0.1', 'localhost'), { caFile })).rejects.toThrow(
      /no secure connection.*localhost/,
    );
    await expect(connection(address)).rejects.toThrow(/no secure connection.*self.signed.*--nats-ca/);
  });

  test('with allow_non_tls the client chooses', async () => {
    const { tls, certFile: caFile } = loopbackCertificate();
    const address = await configuredNats(tls(), 'allow_non_tls: true');
    expect([await isSecure(address), await isSecure(address, { caFile })]).toEqual([false, true]);
  });

  test('a client that asks for TLS never goes without', async () => {
    await expect(connection(`tls://${await configuredNats()}`)).rejects.toThrow('it does not offer TLS');
  });

  test('a full server names its limit before the handshake', async () => {
    const { tls, certFile: caFile } = loopbackCertificate();
    const address = await configuredNats(tls(), 'max_connections: 1');
    await connection(address, { caFile });
    await expect(connection(address, { caFile }, 0)).rejects.toThrow('max_connections');
  });

  // NATS 2.9 has no handshake_first, but a proxy that ends TLS in front of it looks the same to a client.
  test('a server that greets only after the handshake is reached', async () => {
    const { tls, certFile, keyFile } = loopbackCertificate();
    const behind = endpointOf(await configuredNats(tls(), 'allow_non_tls: true'));
    const proxy = createSecureServer({ cert: readFileSync(certFile), key: readFileSync(keyFile) }, (socket) =>
      pipeline(socket, createConnection(behind), socket, () => {}),
    );
    const address = await addressOf(proxy);
    expect(await isSecure(address, { caFile: certFile })).toBe(true);
    await expect(connection(address)).rejects.toThrow(/no secure connection.*--nats-ca/);
  });
});
