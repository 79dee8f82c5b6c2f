// The `setup` service of a Compose file. It runs as root, so that the others need not, whoever owns the host's files.
import { chmodSync, chownSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { isAbsolute, join, normalize } from 'node:path';
import { causeOf, InputError, messageOf, writeWhole } from '@faircell/model';
import { ExitCode } from '../exit-code.ts';
import { GIVEN, PROJECT, SERVICE_ID, WORK } from './layout.ts';

/** The copy is readable by all, whatever the original's mode. */
function copy(from: string, to: string): void {
  if (!statSync(from).isDirectory()) writeWhole(to, readFileSync(from));
  // A run's folder may stand for its scenario. Its logs are no input.
  else for (const name of readdirSync(from)) if (name !== 'logs') copy(join(from, name), join(to, name));
}

/** Puts the file that a variable names where the same relative path finds it. */
function copyNamedBy(variable: string, path: string): void {
  if (existsSync(join(GIVEN, path))) return;
  const [first] = normalize(path).split('/');
  if (isAbsolute(path) || first === '..') {
    throw new InputError(
      `${variable}: ${path} must be a relative path inside the Compose file's folder; give any other to faircell compose`,
    );
  }
  if (!statSync(join(PROJECT, path), { throwIfNoEntry: false })?.isFile())
    throw new InputError(`${variable}: there is no file ${path} in the Compose file's folder`);
  if (first !== 'runs') copy(join(PROJECT, path), join(WORK, path));
}

/** The engine makes a missing ./runs as root. It becomes the host user's, and the services write through its group. */
function shareRuns(): void {
  const runs = join(WORK, 'runs');
  const project = statSync(PROJECT);
  const owner = statSync(runs).uid || project.uid;
  try {
    if (owner === SERVICE_ID) {
      if (statSync(runs).uid !== owner) chownSync(runs, owner, project.gid);
      return;
    }
    // Its subfolders are open to all, so that the owner can delete them. This mode decides who gets that far.
    const isShared = project.mode & 0o002 || (project.mode & 0o020 && project.gid !== project.uid);
    chmodSync(runs, isShared ? 0o777 : owner === 0 ? 0o775 : 0o770);
    chownSync(runs, owner, SERVICE_ID);
  } catch (error) {
    // Some file systems have no owners to change, and let everybody write.
    console.error(`Warning: cannot share ./runs: ${causeOf(error)}. If no result appears, run: chmod 777 runs`);
  }
}

try {
  process.umask(0o022);
  shareRuns();
  copy(GIVEN, WORK);
  const { FAIRCELL_SCENARIO: scenario, FAIRCELL_EVENTS: events, FAIRCELL_ALGORITHM: algorithm } = process.env;
  if (scenario) copyNamedBy('FAIRCELL_SCENARIO', scenario);
  if (events) copyNamedBy('FAIRCELL_EVENTS', events);
  if (algorithm && /[/.]/.test(algorithm)) copyNamedBy('FAIRCELL_ALGORITHM', algorithm);
} catch (error) {
  console.error(`faircell: ${messageOf(error)}`);
  process.exitCode = error instanceof InputError ? ExitCode.badInput : ExitCode.environment;
}
