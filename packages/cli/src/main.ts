#!/usr/bin/env node
import { causeOf, EnvironmentError, InputError } from '@faircell/model';
import { CommanderError } from 'commander';
import { ExitCode } from './exit-code.ts';
import { createProgram } from './program.ts';
import { sendConsoleToStandardError } from './terminal/output.ts';

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? ExitCode.done : ExitCode.badInput;
  const expected =
    error instanceof InputError || error instanceof EnvironmentError || Object.hasOwn(Object(error), 'errno');
  // Anything else is a bug of ours, and its stack is what a report of it needs.
  console.error(expected ? `faircell: ${(error as Error).message}` : error);
  return error instanceof InputError ? ExitCode.badInput : ExitCode.environment;
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may close the pipe early.
  if (error.code === 'EPIPE') process.exit();
  console.error(`faircell: cannot write the output: ${causeOf(error)}`);
  process.exit(ExitCode.environment);
});

sendConsoleToStandardError();
try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = exitCodeOf(error);
}
