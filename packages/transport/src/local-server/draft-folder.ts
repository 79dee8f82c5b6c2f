import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf, EnvironmentError, makeFolder } from '@faircell/model';

/** Gives `work` a private folder under `parent`, and removes it afterwards. */
export async function inDraftFolder<T>(parent: string, work: (folder: string) => Promise<T>): Promise<T> {
  makeFolder(parent);
  let folder: string;
  try {
    folder = mkdtempSync(join(parent, 'faircell-draft-'));
  } catch (error) {
    throw new EnvironmentError(`cannot write in ${parent}: ${causeOf(error)}`);
  }
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
