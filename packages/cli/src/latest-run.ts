import { existsSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@faircell/model';
import { isRunFolder, LATEST, namesIn, RUNS, resolveLatest } from '@faircell/runs';
import { printable } from './terminal/text.ts';

/** Where `latest` is. The services write where FAIRCELL_RUNS says. */
const runsFolder = (): string => process.env.FAIRCELL_RUNS || RUNS;

/** The latest run's folder: what `runs/latest` stands for, or else a run that `--out` has put nearby. */
export function latestRun(): string {
  const latest = resolveLatest(join(runsFolder(), LATEST));
  return existsSync(latest) ? latest : (newestRunNearby() ?? latest);
}

/** The folder that a command reads. Given none, it says so if the latest run may not be the one that was meant. */
export function folderToRead(given: string | undefined, command: string): string {
  if (given !== undefined) return resolveLatest(given);
  const [folder, newest] = [latestRun(), newestRunNearby()];
  if (!existsSync(folder)) {
    throw new InputError(
      `there is no run in ${runsFolder()} or beside it. If you made one with --out, name it: ${command} FOLDER`,
    );
  }
  if (folder === newest) console.error(printable(`This is the run in ${folder}.`));
  else if (newest && realpathSync(newest) !== realpathSync(folder))
    console.error(printable(`This is ${folder}. For the newer run in ${newest}, name it: ${command} ${newest}`));
  return folder;
}

/** A run's scenario is written once, when it starts. */
function newestRunNearby(): string | undefined {
  return ['.', runsFolder()]
    .flatMap((parent) => namesIn(parent).map((name) => join(parent, name)))
    .filter((folder) => folder !== join(runsFolder(), LATEST) && isRunFolder(folder))
    .map((folder) => ({ folder, startedMs: statSync(join(folder, 'scenario.json')).mtimeMs }))
    .sort((a, b) => a.startedMs - b.startedMs)
    .at(-1)?.folder;
}
