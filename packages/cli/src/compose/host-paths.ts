import { realpathSync } from 'node:fs';
import { basename, isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The checkout or the installed package: the folder that holds dist/. */
export const PACKAGE_ROOT = fileURLToPath(new URL('..', import.meta.url));

/**
 * How to write these paths in the Compose file. If all lie in its folder they are relative, and the folder
 * can be moved as a whole; otherwise they are absolute, and the file can be saved anywhere.
 */
export function pathWriter(
  folder: string,
  paths: readonly string[],
): { isRelative: boolean; write(path: string): string } {
  const fromHere = (path: string): string => relative(realpathSync(folder), realpathSync(path));
  const isRelative = paths.map(fromHere).every((path) => path.split(sep)[0] !== '..' && !isAbsolute(path));
  const write = (path: string): string =>
    isRelative ? ['.', ...fromHere(path).split(sep).filter(Boolean)].join('/') : realpathSync(path);
  return { isRelative, write };
}

/** A given file's path in the containers, from their working folder. It is plain enough for a variable's default. */
export function containerPath(role: string, path: string): string {
  return `${role}/${basename(realpathSync(path)).replace(/[^\w.-]/g, '_')}`;
}
