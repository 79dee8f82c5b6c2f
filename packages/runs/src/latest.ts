import { lstatSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { causeOf, EnvironmentError, makeFolder } from '@faircell/model';

export const LATEST = 'latest';
const TIMED_NAME = /^\d{4}-\d\d-\d\dT\d\d-\d\d-\d\d(?:-\d+)?$/;

/** A new folder in `parent`, named after the time, for which `latest` then stands. */
export function createTimedFolder(parent: string): string {
  makeFolder(parent);
  const time = new Date().toISOString().slice(0, 19).replaceAll(':', '-');
  for (let count = 1; ; count++) {
    const folder = join(parent, count === 1 ? time : `${time}-${count}`);
    try {
      mkdirSync(folder);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EEXIST') continue;
      throw new EnvironmentError(`cannot create the folder ${folder}: ${causeOf(error)}`);
    }
    pointLatestAt(parent, basename(folder));
    return folder;
  }
}

function pointLatestAt(parent: string, name: string): void {
  const latest = join(parent, LATEST);
  const draft = `${latest}.${process.pid}.tmp`;
  if (lstatSync(latest, { throwIfNoEntry: false })?.isSymbolicLink() === false) return;
  try {
    symlinkSync(name, draft, 'dir');
    renameSync(draft, latest);
  } catch {
    // Windows and some file systems refuse links. An old one must go, or it would pass for the latest run.
    for (const link of [draft, latest]) rmSync(link, { force: true });
  }
}

/** The path itself, unless it names a `latest` that leads to no folder. Then it is the newest run beside that. */
export function resolveLatest(path: string): string {
  if (basename(path) !== LATEST || isFolder(path)) return path;
  const newest = namesIn(dirname(path))
    .filter((name) => TIMED_NAME.test(name))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .at(-1);
  return newest === undefined ? path : join(dirname(path), newest);
}

/** Nothing, for a folder that is missing or cannot be read. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
