import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { eventually, http, natsFlags, portOf, serving } from './support/dashboard.ts';
import { faircell } from './support/faircell.ts';
import { freePort } from './support/ports.ts';

const TOKEN = 'a-secret-of-twenty-chars';

async function dashboard(...args) {
  const port = await freePort();
  const { flags } = await natsFlags();
  const service = await serving(['dashboard', '--port', String(port), ...flags, ...args]);
  await eventually(async () => (await http(port, 'GET', '/healthz')).status).toBe(200);
  const statusOf = async (headers, path = '/view/frame') => (await http(port, 'GET', path, { headers })).status;
  return { ...service, port, flags, statusOf };
}

test.each([
  [['--host', '0.0.0.0'], '--host 0.0.0.0 lets other machines steer'],
  [['--published', 'https://lab.example'], '--published https://lab.example lets other machines steer'],
  [['--published', 'http://127.0.0.1.lab.example'], 'needs a secret'],
  [['--published', '127.0.0.1:8080'], '--published: must be an address'],
  [['--token', 'short'], '--token: must be at least 16'],
  [['--port', '70000'], '--port: must be a port'],
])('it does not start with %j', async (args, cause) => {
  const { flags } = await natsFlags();
  expect(await faircell(['dashboard', ...flags, ...args])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(cause),
  });
});

test('by default it serves loopback only, refuses other sites and large bodies, and outlasts stalled clients', async () => {
  const { url, port, flags, statusOf, child, done } = await dashboard();
  expect(url).toBe(`http://127.0.0.1:${port}`);
  expect(await statusOf({ origin: url })).toBe(200);
  expect(await statusOf({ host: 'localhost:9000', origin: 'http://localhost:9000' })).toBe(200);
  for (const headers of [
    { host: 'lab.example' },
    { host: `127.0.0.1.lab.example:${port}` },
    { host: `lab.example@127.0.0.1:${port}` },
    { origin: 'http://lab.example' },
    { origin: `http://127.0.0.1:${port + 1}` },
    { origin: 'null' },
    { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'script' },
  ]) {
    expect(await statusOf(headers), JSON.stringify(headers)).toBe(403);
  }
  expect(await statusOf({ host: 'lab.example' }, '/')).toBe(403);
  expect(await statusOf({ host: 'dashboard:8080' }, '/healthz')).toBe(200);
  expect(await statusOf({}, '/../faircell.js')).toBe(404);
  expect((await http(port, 'GET', '/')).headers['content-security-policy']).toContain("default-src 'self'");

  const body = ' '.repeat(256 * 1024 + 1);
  for (const headers of [{}, { 'transfer-encoding': 'chunked' }]) {
    expect(
      (await http(port, 'POST', '/api/faults', { body, headers: { ...headers, connection: 'keep-alive' } })).status,
    ).toBe(413);
  }
  expect(await http(port, 'GET', '/api/status')).toMatchObject({
    status: 503,
    json: { error: 'the coordinator does not answer' },
  });

  const raw = (text) => {
    const socket = connect(port, '127.0.0.1').on('error', () => {});
    onTestFinished(() => socket.destroy());
    socket.write(text);
    return socket;
  };
  raw('POST /api/faults HTTP/1.1\r\nHost: localhost\r\nContent-Length: 100\r\n\r\n[');
  // One that asks on and on without reading is cut off, so that its answers never pile up.
  const greedy = raw('GET /main.js HTTP/1.1\r\nHost: localhost\r\n\r\n'.repeat(500));
  let received = 0;
  greedy.on('data', (chunk) => {
    received += chunk.length;
  });
  await new Promise((resolve) => greedy.on('close', resolve));
  expect(received).toBeLessThan(2 * (await http(port, 'GET', '/main.js')).text.length);
  expect(await statusOf({})).toBe(200);

  const second = await faircell(['dashboard', '--port', String(port), ...flags]);
  expect(second).toMatchObject({ code: 3, stderr: expect.stringContaining('the port is in use') });
  child.kill();
  expect((await done).code).toBe(0);
});

test('published on loopback, it needs no token and prints only that address', async () => {
  const { output, statusOf } = await dashboard('--published', 'http://127.0.0.1:18080');
  expect(output).toEqual({ stdout: 'The dashboard is at http://127.0.0.1:18080\n', stderr: '' });
  expect(await statusOf({ host: '127.0.0.1:18080', origin: 'http://127.0.0.1:18080' })).toBe(200);
  expect(await statusOf({ host: 'dashboard:8080' })).toBe(403);
});

test('published anywhere else, it gives nothing but the empty page without its token', async () => {
  const { output, port, statusOf } = await dashboard('--published', 'https://lab.example', '--token', TOKEN);
  const visitor = { host: 'lab.example', origin: 'https://lab.example' };
  const authorization = `Bearer ${TOKEN}`;
  expect(await statusOf(visitor, '/')).toBe(200);
  for (const path of ['/view/frame', '/view/network', '/api/status']) expect(await statusOf(visitor, path)).toBe(401);
  expect((await http(port, 'DELETE', '/api/faults')).status).toBe(401);
  expect(await statusOf({ ...visitor, authorization: `${authorization}x` })).toBe(401);
  expect(await statusOf({ ...visitor, authorization })).toBe(200);
  expect(await statusOf({ host: 'other.example', authorization })).toBe(403);
  expect(output.stdout + output.stderr).not.toContain(TOKEN);
});

test('it serves its page before NATS is there, and stops when asked', async () => {
  const { server, flags } = await natsFlags();
  await server.stop();
  const { url, child, done } = await serving(['dashboard', '--port', '0', ...flags]);
  expect((await http(portOf(url), 'GET', '/view/frame')).json).toEqual({ phase: 'no-nats' });
  expect((await http(portOf(url), 'GET', '/healthz')).status).toBe(503);
  child.kill();
  expect((await done).code).toBe(0);
});
