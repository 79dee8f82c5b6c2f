import { isAbsolute, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Where the running build of faircell is. */
export const BUNDLES = fileURLToPath(new URL('.', import.meta.url));

/**
 * Something outside the command that a run's result depends on: the content of a file, the names in a folder, whether
 * a path exists, an environment variable, faircell's own build, or something that cannot be looked at again.
 */
export type SourceKind = 'file' | 'folder' | 'path' | 'variable' | 'build' | 'unseen';

export type Source = `${SourceKind}:${string}`;

/** A path below the working folder stays relative, so that a project can be moved with its sweeps. */
export function sourceAt(kind: 'file' | 'folder' | 'path', path: string): Source {
  const fromHere = relative('.', path);
  return `${kind}:${fromHere.startsWith('..') || isAbsolute(fromHere) ? resolve(path) : fromHere || '.'}`;
}

export function partsOf(source: Source): [kind: SourceKind, name: string] {
  const colon = source.indexOf(':');
  return [source.slice(0, colon) as SourceKind, source.slice(colon + 1)];
}

/** Says that the source is not what it was. */
export function changeOf(source: Source): string {
  const [kind, name] = partsOf(source);
  const sentences: Record<SourceKind, string> = {
    file: `${name} has changed`,
    folder: `the folder ${name} lists other files`,
    path: `${name} has come or gone`,
    variable: `the environment variable ${name} has changed`,
    build: 'faircell is another build',
    unseen: `the plug-in ${name}, and faircell cannot tell whether that gives the same again`,
  };
  return sentences[kind];
}
