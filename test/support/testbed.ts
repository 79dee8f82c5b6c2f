import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, TestRunner, vi } from 'vitest';
import { faircell, scratch } from './faircell.ts';
import { requires } from './requires.ts';

export const until = (check) => vi.waitUntil(check, { timeout: 120_000, interval: 50 });

/** Runs a command with --json, and gives the result beside its output. */
export async function resultOf(args, options) {
  const ran = await faircell([...args, '--json'], options);
  expect(ran.stdout, ran.stderr).toMatch(/^[{[]/);
  return { ...ran, result: JSON.parse(ran.stdout) };
}

export function fileWith(name, content) {
  const path = join(scratch(), name);
  writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content));
  return path;
}

/** The whole lines of a station's log so far. */
export function logOf(cwd, station, folder = 'runs/latest') {
  const path = join(cwd, folder, 'logs', `${station}.log`);
  if (!existsSync(path)) return [];
  return readFileSync(path, 'utf8')
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}

export const hasLogged = (cwd, station, event) => logOf(cwd, station).some((line) => line.event === event);

/** Where `ps` cannot list them, the test that asks is skipped. */
function processes() {
  if (!requires('ps')) TestRunner.getCurrentTest().context.skip();
  return execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,state=,args='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => /^\s*(\d+)\s+(\d+)\s+(\S+)\s+(.*)/.exec(line))
    .map(([, pid, parent, state, command]) => ({ pid: Number(pid), parent: Number(parent), state: state[0], command }));
}

export const childrenOf = (child) => processes().filter(({ parent }) => parent === child.pid);
export const stillAlive = (earlier) =>
  processes().filter(({ pid, state }) => state !== 'Z' && earlier.some((other) => other.pid === pid));
