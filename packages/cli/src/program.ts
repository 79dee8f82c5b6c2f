import { VERSION } from '@faircell/launcher';
import { Command } from 'commander';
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
import { refuseSiteList } from './site-list.ts';

/** The command line, with its commands in the order in which the help lists them. */
export function createProgram(): Command {
  const program = new Command('faircell')
    .description('A testbed for fair user association in cache-equipped cellular networks')
    .version(VERSION)
    .showSuggestionAfterError()
    .exitOverride()
    .hook('preAction', (_program, command) => refuseSiteList(command));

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

  return program;
}
