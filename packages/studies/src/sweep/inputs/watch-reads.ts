import childProcess from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import net from 'node:net';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { BUNDLES, type Source, sourceAt } from './source.ts';

const NOT_PLUG_INS = ['node:', BUNDLES, pathToFileURL(BUNDLES).href];
/** A `require` in a plug-in passes through about ten of Node's own functions before it reads the file. */
const CALLERS_CHECKED = 30;

type SourcesOfCall = (...args: unknown[]) => Source[];

/**
 * From now on, tells `note` once of everything that a plug-in reads in this thread. A plug-in is any code that is
 * neither Node's nor faircell's.
 */
export function watchReads(note: (source: Source) => void): void {
  const noted = new Set<Source>();
  const noteIf = (isPlugIns: () => boolean, source: Source): void => {
    if (noted.has(source) || !isPlugIns()) return;
    noted.add(source);
    note(source);
  };
  const watch = (owner: object, names: readonly string[], sourcesOf: SourcesOfCall): void => {
    const functions = owner as Record<string, (...args: unknown[]) => unknown>;
    for (const name of names.filter((name) => name in functions)) {
      functions[name] = new Proxy(functions[name]!, {
        apply(original, self, args) {
          for (const source of sourcesOf(...args)) noteIf(() => callers().some(isForeign), source);
          return Reflect.apply(original, self, args);
        },
      });
    }
  };

  for (const owner of [fs, fs.promises]) {
    const withSync = (...names: string[]): string[] => names.flatMap((name) => [name, `${name}Sync`]);
    watch(owner, withSync('readFile', 'createReadStream', 'openAsBlob', 'copyFile'), (path) => at('file', path));
    watch(owner, withSync('open'), (path, flags) => (/^[wa]/.test(String(flags)) ? [] : at('file', path)));
    watch(owner, withSync('readdir', 'opendir'), (path) => at('folder', path));
    watch(owner, withSync('exists', 'access', 'stat', 'lstat'), (path) => at('path', path));
  }
  watch(process, ['dlopen'], (_module, path) => at('file', path));
  const starters = ['spawn', 'spawnSync', 'execSync', 'execFile', 'execFileSync', 'fork'];
  watch(childProcess, starters, () => ['unseen:starts another program']);
  watch(net.Socket.prototype, ['connect'], () => ['unseen:uses the network']);
  watch(globalThis, ['fetch'], () => ['unseen:uses the network']);

  // Node reads variables of its own on a plug-in's behalf, such as TERM for console.log. Those do not count.
  const noteVariable = (name: string | symbol): void =>
    noteIf(() => isForeign(callers().find((file) => file !== import.meta.url)), `variable:${String(name)}`);
  process.env = new Proxy(process.env, {
    get(env, name) {
      noteVariable(name);
      return Reflect.get(env, name);
    },
    has(env, name) {
      noteVariable(name);
      return name in env;
    },
    set: (env, name, value) => Reflect.set(env, name, value),
  });
  syncBuiltinESMExports();
}

/** Nothing for a file descriptor: the call that opened it was seen. */
function at(kind: 'file' | 'folder' | 'path', path: unknown): Source[] {
  if (path instanceof URL) return path.protocol === 'file:' ? [sourceAt(kind, fileURLToPath(path))] : [];
  return typeof path === 'string' || Buffer.isBuffer(path) ? [sourceAt(kind, String(path))] : [];
}

/** The files of the calling functions, the nearest first: a URL for a module, and a path for CommonJS. */
function callers(): string[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Object.assign(Error, { prepareStackTrace: (_: Error, sites: unknown) => sites, stackTraceLimit: CALLERS_CHECKED });
  const sites = new Error().stack as unknown as NodeJS.CallSite[];
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  return sites.flatMap((site) => site.getFileName() || []);
}

function isForeign(file: string | undefined): boolean {
  return file !== undefined && !NOT_PLUG_INS.some((start) => file.startsWith(start));
}
