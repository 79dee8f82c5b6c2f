import { spawn } from 'node:child_process';
import { statSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { isHeapCapped } from '@faircell/launcher';
import { causeOf } from '@faircell/model';
import { ExitCode } from './exit-code.ts';

/** By default V8 lets a large heap grow fourfold between two collections of its garbage. */
export function limitHeapGrowth(factor: number): void {
  setFlagsFromString(`--heap-growing-percent=${Math.round((factor - 1) * 100)}`);
}

/** Not if the user chose the present limit, nor if an input was a pipe, which cannot be read again. */
export function canStartOver(inputs: readonly (string | undefined)[]): boolean {
  const isPipe = (path: string | undefined): boolean => {
    const stats = path === undefined ? undefined : statSync(path, { throwIfNoEntry: false });
    return stats !== undefined && !stats.isFile() && !stats.isDirectory();
  };
  return !isHeapCapped() && !inputs.some(isPipe);
}

/**
 * The heap's limit is fixed when a process starts, so a command that needs more starts over in a new one. This returns
 * at once, so that the caller's data can be freed while this process waits.
 */
export function startOverWithHeap(heapMb: number): void {
  console.error(`This network needs more heap than Node's default: starting over with ${heapMb} MB.`);
  const args = [...process.execArgv, `--max-old-space-size=${heapMb}`, ...process.argv.slice(1)];
  const child = spawn(process.execPath, args, { stdio: 'inherit' });
  setFlagsFromString('--expose-gc');
  setImmediate(runInNewContext('gc'));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  child.on('error', (error) => console.error(`faircell: cannot start a process: ${causeOf(error)}`));
  child.on('close', (code, signal) => {
    if (signal) console.error(`faircell: the simulation was ended by ${signal}`);
    process.exitCode = code !== null && code >= 0 ? code : ExitCode.environment;
  });
}
