import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { natsServer } from '../../../test/support/nats.ts';
import { freePort } from '../../../test/support/ports.ts';
import { parseNatsUrls } from './address.ts';
import { connectNats } from './connect.ts';
import { connect } from './socket.ts';

test('a dial that times out is hung up', async () => {
  const silent = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void silent.close());
  await once(silent, 'listening');
  const dialled = once(silent, 'connection');
  await expect(connect({ servers: `127.0.0.1:${silent.address().port}`, timeout: 500 })).rejects.toThrow('TIMEOUT');
  const [socket] = await dialled;
  await once(socket.resume(), 'close');
});

test('wrong credentials are refused also while the last server of the list is down', async () => {
  const { url } = await natsServer();
  const address = { ...parseNatsUrls(`${url},127.0.0.1:${await freePort()}`), token: 'wrong' };
  await expect(connectNats(address, { waitMs: 1e9 })).rejects.toThrow('refused the credentials');
});
