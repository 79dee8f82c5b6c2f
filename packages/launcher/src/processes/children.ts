import { type ChildProcess, spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Reaper } from '@faircell/transport/local-server';

export interface Child {
  process: ChildProcess;
  /** Resolves when it has ended, with the end of what it wrote to standard error. One that was killed has no code. */
  ended: Promise<{ code: number | null; complaint: string }>;
}

const MOST_COMPLAINT_CHARACTERS = 8000;
/** Long enough for hundreds of processes on a few cores. A plug-in that hangs takes all of it. */
const FAREWELL_MS = 5000;
/** Any other signal is somebody's doing, and may be part of an experiment. */
const CRASH_SIGNALS = ['SIGABRT', 'SIGSEGV', 'SIGBUS', 'SIGILL', 'SIGFPE', 'SIGTRAP'];

/**
 * Starts one of our bundles. Its options hold credentials, so they travel in its environment and not in its arguments.
 * It has a process group of its own, so that Ctrl-C reaches only the launcher, which then ends things in order.
 */
export function startChild(
  role: 'station' | 'coordinator',
  names: readonly string[],
  options: object,
  { reaper, heapMb }: { reaper: Reaper; heapMb?: number },
): Child {
  const bundle = fileURLToPath(new URL(`${role}.cjs`, import.meta.url));
  const nodeFlags = heapMb === undefined ? [] : [`--max-old-space-size=${heapMb}`];
  const child = spawn(process.execPath, [...nodeFlags, bundle, role, ...names], {
    detached: true,
    windowsHide: true,
    env: { ...process.env, FAIRCELL_CHILD: JSON.stringify(options) },
    // Only a plug-in prints, and that must not mix with a result on standard output.
    stdio:
      role === 'coordinator'
        ? ['ignore', 'ignore', 'pipe', 'ipc']
        : ['pipe', 'plugInPath' in options && options.plugInPath ? 2 : 'ignore', 'pipe'],
  });
  reaper.adopt(child);
  let complaint = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    complaint = (complaint + text).slice(-MOST_COMPLAINT_CHARACTERS);
  });
  const ended: Child['ended'] = new Promise((resolve) => {
    child.on('close', (code, signal) => {
      if (!signal || !CRASH_SIGNALS.includes(signal)) return resolve({ code, complaint: complaint.trim() });
      resolve({ code: 3, complaint: /^FATAL ERROR: (.*)/m.exec(complaint)?.[1] ?? `it crashed with ${signal}` });
    });
    child.on(
      'error',
      (error) => child.pid === undefined && resolve({ code: 3, complaint: `cannot start a process: ${error.message}` }),
    );
  });
  return { process: child, ended };
}

/** Asks a station's process to end its logs and go. Closing its input does that on Windows too, which has no signals. */
export async function dismiss(child: Child): Promise<void> {
  const timer = setTimeout(() => child.process.kill('SIGKILL'), FAREWELL_MS);
  child.process.stdin?.on('error', () => {}).end();
  await child.ended;
  clearTimeout(timer);
}

export async function kill(child: Child): Promise<void> {
  child.process.kill('SIGKILL');
  await child.ended;
}
