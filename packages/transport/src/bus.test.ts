import { expect, onTestFinished, test } from 'vitest';
import { natsServer } from '../../../test/support/nats.ts';
import { parseNatsUrls } from './address.ts';
import { Bus, NoAnswerError } from './bus.ts';
import { subjectsOf } from './subjects.ts';

async function busOn({ url, token }) {
  const bus = await Bus.open({ ...parseNatsUrls(url), token }, { waitMs: 0 });
  onTestFinished(() => bus.close());
  return bus;
}

test("calls and replies may be larger than the server's payload limit", async () => {
  const bus = await busOn(await natsServer());
  bus.serve('twice', (text) => text + text);
  const text = 'abc'.repeat(1_000_000);
  expect((await bus.call('twice', text, 60_000)) === text + text).toBe(true);
  expect(() => bus.publish('plain', new Uint8Array(2_000_000))).toThrow(/past the NATS server's limit of 1048576/);
});

test('a call that nobody serves fails without waiting for its timeout', async () => {
  const bus = await busOn(await natsServer());
  await expect(bus.call('nobody', {}, 1e9)).rejects.toThrow(NoAnswerError);
});

test('an exception in a handler ends the service, and does not silently deafen it', async () => {
  const bus = await busOn(await natsServer());
  bus.subscribe('boom', () => JSON.parse('{'));
  bus.publish('boom');
  await expect(bus.done).rejects.toThrow(SyntaxError);
});

test('wrong credentials are refused at once, and are not repeated in the message', async () => {
  const { url } = await natsServer();
  await expect(Bus.open({ ...parseNatsUrls(url), token: 'secret' }, { waitMs: 1e9 })).rejects.toThrow(
    /^(?!.*secret).*refused the credentials/,
  );
});

test('an id is one token of a subject, and different ids never share it', () => {
  const subjects = ['a', 'A', 'a.*', 'a.>', 'a b', 'a-b', '../x', 'é', 'e', '*'].map((id) =>
    subjectsOf('my run').station(id),
  );
  expect(new Set(subjects).size).toBe(subjects.length);
  for (const subject of subjects) expect(subject).toMatch(/^faircell\.[\w-]+\.station\.[\w-]+$/);
});

test('after a restart of the server, each subscription hears each message once', async () => {
  const server = await natsServer();
  const bus = await busOn(server);
  const [heard, changes] = [[], []];
  bus.onConnection = (connected) => changes.push(connected);
  bus.subscribe('before', () => heard.push('before'));
  await server.stop();
  await expect.poll(() => changes, { timeout: 60_000 }).toEqual([false]);
  bus.subscribe('between', () => heard.push('between'));
  await natsServer(server);
  await expect.poll(() => changes, { timeout: 60_000 }).toEqual([false, true]);
  for (const subject of ['before', 'between']) bus.publish(subject);
  await bus.flush();
  expect(heard).toEqual(['before', 'between']);
});

test('a server that comes back with another token ends the service', async () => {
  const server = await natsServer();
  const bus = await busOn(server);
  await server.stop();
  await natsServer({ port: server.port });
  await expect(bus.done).rejects.toThrow('refused the credentials');
});
