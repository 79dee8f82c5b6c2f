import { join } from 'node:path';
import { RUNS } from '@faircell/runs';

/** The folder that a command reads when it is given none. The services write where FAIRCELL_RUNS says. */
export function latestRun(): string {
  return join(process.env.FAIRCELL_RUNS || RUNS, 'latest');
}
