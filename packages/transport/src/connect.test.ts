import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { natsServer } from '../../../test/support/nats.ts';
import { freePort } from '../../../test/support/ports.ts';
import { parseNatsUrls } from './address.ts';
import { connectNats } from './connect.ts';
import { connect, SocketTransport } from './socket.ts';

test('a dial that times out is hung up', async () => {
  const silent = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void silent.close());
  await once(silent, 'listening');
  const dialled = once(silent, 'connection');
  await expect(connect({ servers: `127.0.0.1:${silent.address().port}`, timeout: 500 })).rejects.toThrow('TIMEOUT');
  const [socket] = await dialled;
  await once(socket.resume(), 'close');
});

test('a dial that is called off fails at once, so that its timer does not keep the process alive', {
  timeout: 10_000,
}, async () => {
  const transport = new SocketTransport();
  const dial = transport.dial({ hostname: '127.0.0.1', port: await freePort() });
  transport.close();
  await expect(dial).rejects.toThrow('called off');
});

test('wrong credentials are refused also while the last server of the list is down', async () => {
  const { url } = await natsServer();
  const address = { ...parseNatsUrls(`${url},127.0.0.1:${await freePort()}`), token: 'wrong' };
  await expect(connectNats(address, { waitMs: 1e9 })).rejects.toThrow('refused the credentials');
});
