import { type ChildProcess, spawn } from 'node:child_process';
import type { Socket } from 'node:net';

export interface Reaper {
  /** Lists a child until it exits. Needs no `this`, so it can be passed as a callback. */
  adopt(child: ChildProcess): void;
  /** Ends the reaper now, and with it any child that is still listed. */
  release(): void;
}

// The signal handlers let it outlive a signal sent to every Node process, which the NATS server would not get.
const SCRIPT = `// faircell reaper
const listed = new Set();
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});
require('node:readline').createInterface({ input: process.stdin })
  .on('line', (line) => listed[line[0] === '+' ? 'add' : 'delete'](Number(line.slice(1))))
  .on('close', () => { for (const pid of listed) try { process.kill(pid, 'SIGKILL'); } catch {} });`;

/**
 * Starts a process that kills our children once we are gone. The system closes its input however we end, so this
 * covers SIGKILL, which we cannot handle, and children under SIGSTOP, which cannot notice anything themselves.
 */
export function startReaper(): Reaper {
  const reaper = spawn(process.execPath, ['-e', SCRIPT], {
    detached: true,
    windowsHide: true,
    stdio: ['pipe', 'ignore', 'ignore'],
    // The user's options could make it wait for a debugger, or read the script as a module.
    env: { ...process.env, NODE_OPTIONS: '' },
  });
  // It is only a safety net: losing it must not end the run.
  reaper.on('error', () => {}).unref();
  const input = reaper.stdin as Socket | undefined;
  input?.on('error', () => {}).unref();

  const tell = (line: string): void => {
    if (input?.writable) input.write(`${line}\n`);
  };
  return {
    adopt(child: ChildProcess): void {
      const { pid } = child;
      if (pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
      tell(`+${pid}`);
      // The system may give this id to a stranger next.
      child.once('exit', () => tell(`-${pid}`));
    },
    release(): void {
      input?.end();
    },
  };
}
