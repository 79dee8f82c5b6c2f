import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/**
 * Makes `folder` hold these files, by path, and no others but those to keep. A run that is going on still starts
 * processes from the folder, so an unchanged file is left alone and a changed one is replaced in one step.
 */
export function updateFolder(folder, files, toKeep) {
  for (const [path, content] of files) {
    if (existsSync(path) && readFileSync(path).equals(Buffer.from(content))) continue;
    mkdirSync(dirname(path), { recursive: true });
    const draft = `${path}.${process.pid}.tmp`;
    writeFileSync(draft, content);
    renameSync(draft, path);
  }
  for (const name of readdirSync(folder, { recursive: true })) {
    const path = join(folder, name);
    if (!files.has(path) && !toKeep.includes(path) && !statSync(path).isDirectory()) rmSync(path);
  }
}
