import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRunFolder, logPath } from '@faircell/runs';
import { expect, test } from 'vitest';
import { scratch } from '../../../test/support/faircell.ts';
import { simulated } from '../../../test/support/simulation.ts';

async function logsOf(name, events, settings) {
  const folder = createRunFolder(join(scratch(), 'run'));
  const result = await simulated(name, { events, folder, ...settings });
  const read = (id) => readFileSync(logPath(folder, id), 'utf8').trim().split('\n').map(JSON.parse);
  return { result, logs: new Map(result.stations.map(({ id }) => [id, read(id)])) };
}
const linesOf = (log, event) => log.filter((line) => line.event === event);
const countOf = (lines) => lines.reduce((sum, { count }) => sum + count, 0);
const LOSS = [{ kind: 'loss', rate: '30%' }];

test.each([
  ['small-11', 'dqa'],
  ['small-11', 'admm'],
  ['stadium-24', 'momentum'],
])('on %s, %s writes few resend lines, which add up for each link', async (name, algorithm) => {
  const { result, logs } = await logsOf(name, LOSS, { algorithm });
  expect(result.messages.resent).toBeGreaterThan(0);
  for (const log of logs.values()) expect(linesOf(log, 'resend').length).toBeLessThanOrEqual(log.length / 2);
  for (const { from, to, sent, resent, dropped } of result.links) {
    const about = logs.get(from).filter(({ neighbour }) => neighbour === to);
    expect(countOf(linesOf(about, 'resend'))).toBe(resent);
    expect(linesOf(about, 'totals').at(-1)).toMatchObject({ sent, resent, dropped });
  }
  expect(countOf(linesOf([...logs.values()].flat(), 'dropped'))).toBe(result.messages.dropped);
});

test('at debug, each message has its line', async () => {
  const { result, logs } = await logsOf('two-stations', LOSS, { logLevel: 'debug' });
  const sent = linesOf([...logs.values()].flat(), 'sent');
  expect(sent).toHaveLength(result.messages.sent);
  expect(sent.filter(({ resent }) => resent)).toHaveLength(result.messages.resent);
});

test('the log names the neighbour that holds a station up', async () => {
  const { logs } = await logsOf('two-stations', [{ kind: 'pause', station: 'b', at: '5ms', for: '2s' }]);
  const log = logs.get('a');
  expect(linesOf(log, 'waiting')).toMatchObject([{ neighbours: ['b'] }]);
  expect(linesOf(log, 'round')).toContainEqual(
    expect.objectContaining({ heldUpBy: 'b', heldUpMs: expect.closeTo(2000, -2) }),
  );
});

test.each([
  ['2s', 2000],
  ['10s', 3000],
])('the totals count the wait for a neighbour that is crashed for %s', async (time, waitedMs) => {
  const { logs } = await logsOf('two-stations', [{ kind: 'crash', station: 'b', at: '5ms', for: time }]);
  expect(linesOf(logs.get('a'), 'totals').at(-1).heldUpMs / waitedMs).toBeCloseTo(1, 0.5);
});
