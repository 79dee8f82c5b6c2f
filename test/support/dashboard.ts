import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { scratch, start } from './faircell.ts';
import { natsServer } from './nats.ts';

/** Names that would break a page, a path or an object if they were not kept as text. */
export const [A, B, C] = ['<img src=x>', '__proto__', '../c"&'];

/**
 * A triangle with 60 requests on each side, and 30 that only A covers. All three take 210 / 3 = 70, and
 * without C the other two take 105 each.
 */
export function triangle() {
  const path = join(scratch(), 'triangle.json');
  const regions = [[A, B], [B, C], [A, C], [A]].map((coveredBy) => ({
    coveredBy,
    demand: { f1: 30 * coveredBy.length },
  }));
  writeFileSync(path, JSON.stringify({ stations: [A, B, C].map((id) => ({ id, cache: ['f1'] })), regions }));
  return path;
}

export const eventually = (read) => expect.poll(read, { timeout: 90_000, interval: 100 });

/** Starts a command and waits for the address that it prints. It is asked to stop when the test ends. */
export async function serving(args, options) {
  const service = start(args, options);
  onTestFinished(async () => {
    service.child.kill();
    await service.done;
  });
  const printed = () => service.output.stdout + service.output.stderr;
  await vi.waitUntil(() => service.child.exitCode !== null || / at http/.test(printed()), { timeout: 90_000 });
  const url = / at (http\S+)/.exec(printed())?.[1];
  if (!url) throw new Error(printed());
  return { ...service, url };
}

/** A NATS server, and the flags that lead to it. */
export async function natsFlags() {
  const server = await natsServer();
  return { server, flags: ['--nats', `nats://${server.token}@127.0.0.1:${server.port}`] };
}

/** Unlike fetch, it sends any Host and Origin that it is given. It only ever connects to 127.0.0.1. */
export function http(port, method, path, { body, headers } = {}) {
  const bytes = body?.constructor === Object || Array.isArray(body) ? JSON.stringify(body) : body;
  // Node frames no body of a DELETE by itself.
  if (method === 'DELETE' && bytes) headers = { 'content-length': Buffer.byteLength(bytes) };
  return new Promise((resolve, reject) => {
    const outgoing = request({ host: '127.0.0.1', port, method, path, headers, agent: false }, async (response) => {
      const text = Buffer.concat(await response.toArray()).toString();
      const json = response.headers['content-type'] === 'application/json' ? JSON.parse(text) : undefined;
      resolve({ status: response.statusCode, headers: response.headers, text, json });
    });
    outgoing.on('error', reject).end(bytes);
  });
}

export const portOf = (url) => Number(new URL(url).port);
