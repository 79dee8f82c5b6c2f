import { connect } from '@nats-io/transport-node';
import { expect, onTestFinished, test } from 'vitest';
import { natsContainer } from './support/nats.ts';
import { requires } from './support/requires.ts';

test.runIf(requires('docker'))('testcontainers starts a NATS server that carries messages', async () => {
  const connection = await connect({ servers: (await natsContainer()).url });
  onTestFinished(() => connection.close());
  connection.subscribe('echo', { callback: (_, message) => message.respond(message.data) });
  expect((await connection.request('echo', 'hello', { timeout: 60_000 })).string()).toBe('hello');
});
