#!/usr/bin/env node
import { VERSION } from '@faircell/launcher';
import { causeOf, EnvironmentError, InputError } from '@faircell/model';
import { Command, CommanderError } from 'commander';
import { addCompose } from './commands/compose.ts';
import { addCoordinator } from './commands/coordinator.ts';
import { addDashboard } from './commands/dashboard.ts';
import { addExpand } from './commands/expand.ts';
import { addFault } from './commands/fault.ts';
import { addImport } from './commands/import.ts';
import { addLogs } from './commands/logs.ts';
import { addReport } from './commands/report.ts';
import { addReproduce } from './commands/reproduce.ts';
import { addRestart } from './commands/restart.ts';
import { addRun } from './commands/run.ts';
import { addSimulate } from './commands/simulate.ts';
import { addSolve } from './commands/solve.ts';
import { addStation } from './commands/station.ts';
import { addStatus } from './commands/status.ts';
import { addSweep } from './commands/sweep.ts';
import { ExitCode } from './exit-code.ts';
import { sendConsoleToStandardError } from './terminal/output.ts';

const program = new Command('faircell')
  .description('A testbed for fair user association in cache-equipped cellular networks')
  .version(VERSION)
  .showSuggestionAfterError()
  .exitOverride();

addRun(program);
addSimulate(program);
addSolve(program);
addImport(program);
addExpand(program);
addSweep(program);
addReproduce(program);
addReport(program);
addCompose(program);
addStatus(program);
addFault(program);
addRestart(program);
addLogs(program);
addStation(program);
addCoordinator(program);
addDashboard(program);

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
  await program.parseAsync();
} catch (error) {
  process.exitCode = exitCodeOf(error);
}
