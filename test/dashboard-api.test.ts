import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { A, B, C, eventually, http, natsFlags, portOf, serving, triangle } from './support/dashboard.ts';
import { ROOT, start } from './support/faircell.ts';
import { requires } from './support/requires.ts';

test('a script can read and steer the testbed, and is told what it got wrong', async () => {
  const run = await serving(['run', triangle(), '--dashboard', '0', '--pace', '0', '--stations-per-process', '3']);
  const api = (method, path, body) => http(portOf(run.url), method, `/api/${path}`, { body });
  const settledLoads = async () => {
    const { result } = (await api('GET', 'status')).json;
    return result?.converged && result.stations.map(({ load }) => Number(load.toFixed(3)));
  };
  const described = ({ json }) => json.faults.map(({ id, description }) => `${id}: ${description}`);
  await eventually(settledLoads).toEqual([70, 70, 70]);

  expect(described(await api('POST', 'faults', { kind: 'loss', rate: '10%' }))).toEqual(['1: 10% loss on every link']);
  const yaml = '\ufeff- { kind: demand, region: 3, file: f1, value: 120 }\r\n- { kind: delay, delay: 1ms }\r\n';
  expect(described(await api('POST', 'faults', Buffer.from(yaml, 'utf16le')))).toHaveLength(3);
  await eventually(settledLoads).toEqual([120, 90, 90]);
  expect(described(await api('DELETE', 'faults?id=1'))).toEqual(described(await api('GET', 'faults')));
  expect(described(await api('DELETE', 'faults'))).toEqual(['2: demand for f1 in region 3 is 120']);
  expect((await api('GET', 'events')).json.events.map(({ kind }) => kind)).toEqual(['loss', 'demand', 'delay']);
  expect((await api('PUT', 'pace', { pace: '3ms' })).json.paceMs).toBe(3);

  for (const algorithm of ['admm', 'textbook', 'dqa']) {
    expect((await api('POST', 'restart', { algorithm })).json.result.algorithm).toBe(algorithm);
    // The figure is true only if each bucket holds what its floor and the water level say.
    const filling = async () => (await http(portOf(run.url), 'GET', `/view/station?station=${B}`)).json?.filling;
    await eventually(settledLoads).toEqual([120, 90, 90]);
    const { level, buckets } = await filling();
    expect(buckets).toHaveLength(2);
    for (const { floor, width, demand, amount } of buckets) {
      expect(Math.min(Math.max(width * (level - floor), 0), demand)).toBeCloseTo(amount, 3);
    }
  }

  for (const [method, path, body, status, cause] of [
    ['POST', 'faults', { kind: 'loss', rate: 30 }, 400, 'write 30% or 0.3'],
    ['POST', 'faults', [{ kind: 'crash', station: 'nobody' }], 400, 'unknown station "nobody"'],
    ['POST', 'faults', '[{"kind": ', 400, 'body:1:'],
    ['POST', 'faults', undefined, 400, 'events: is missing'],
    ['DELETE', 'faults?id=99', undefined, 400, 'there is no fault 99'],
    // None of these may be taken for "heal everything".
    ['DELETE', 'faults?ids=1', undefined, 400, 'unknown key "ids"'],
    ['DELETE', 'faults?id=', undefined, 400, 'id'],
    ['DELETE', 'faults?id=1&id=2', undefined, 400, 'given twice'],
    ['DELETE', 'faults', { id: 1 }, 400, 'takes no body'],
    ['PUT', 'pace', { pace: 100 }, 400, 'needs a unit'],
    ['POST', 'restart?algorithm=admm', undefined, 400, 'takes no query'],
    ['POST', 'restart', { algorithm: './mine.mjs' }, 400, 'a plug-in can be chosen only'],
    ['GET', 'restart', undefined, 405, 'takes POST'],
    ['GET', 'nothing', undefined, 404, 'no such path'],
  ]) {
    const { status: answered, json } = await api(method, path, body);
    expect([answered, json.error], `${method} ${path}`).toEqual([status, expect.stringContaining(cause)]);
  }
});

test.runIf(requires('promtool'))("promtool accepts the coordinator's metrics, and Prometheus's settings", async () => {
  const promtool = (args, input) => spawnSync('promtool', ['check', ...args], { input, encoding: 'utf8' });
  const { server, flags } = await natsFlags();
  const port = portOf(
    (await serving(['coordinator', triangle(), '--metrics-port', '0', '--loss', '20%', ...flags])).url,
  );
  const scrape = async () => (await http(port, 'GET', '/metrics')).text;
  const health = async () => (await http(port, 'GET', '/healthz')).status;
  await eventually(scrape).toContain('\nfaircell_missing_stations 3\n');
  expect(await health()).toBe(200);

  start(['station', A, B, C, '--quiet', ...flags]);
  await eventually(scrape).toContain('\nfaircell_converged 1\n');
  const text = await scrape();
  const values = (name) =>
    [...text.matchAll(new RegExp(`^faircell_${name}(?:{.*})? (\\S+)$`, 'gm'))].map(([, value]) => Number(value));
  expect(promtool(['metrics'], text)).toMatchObject({ status: 0, stderr: '' });
  expect(values('station_load_requests')).toEqual(Array(3).fill(expect.closeTo(70, 3)));
  expect(values('cache_related_requests')).toEqual([210]);
  expect(values('hit_ratio')).toEqual([1]);
  expect(values('unserved_ratio')).toEqual([0]);
  // An even split gives A 90 in place of 70.
  expect(values('even_misplaced_ratio')).toEqual([expect.closeTo(20 / 210, 9)]);
  expect(values('misplaced_seconds_total')[0]).toBeGreaterThan(0);
  expect(values('link_messages_sent_total')).toHaveLength(6);
  expect(values('messages_dropped_total')[0]).toBeGreaterThan(0);
  expect(promtool(['config', join(ROOT, 'deploy/prometheus.yml')]).status).toBe(0);

  await server.stop();
  await eventually(health).toBe(503);
});
