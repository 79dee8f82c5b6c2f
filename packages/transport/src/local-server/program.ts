import { execFile } from 'node:child_process';
import { basename } from 'node:path';
import { causeOf } from '@faircell/model';

const TIMEOUT_MS = 180_000;

/** Runs a program with no shell and gives its output. A failure is one line, in the program's words if it had any. */
export function runProgram(program: string, args: string[], cwd?: string): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd, timeout: TIMEOUT_MS, windowsHide: true }, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const lastLine = stderr.trim().split('\n').at(-1);
      const ending = typeof error.code === 'string' ? causeOf(error) : `ended with ${error.signal ?? error.code}`;
      reject(new Error(`${basename(program)}: ${error.killed ? 'timed out' : lastLine || ending}`));
    });
  });
}
