import { lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { safeName } from '@faircell/model';
import type { NatsAddress } from '@faircell/transport';

/** How `status`, `fault` and `restart` find a `faircell run` of the same user. */
export interface LocalRun {
  name: string;
  nats: NatsAddress;
  pid: number;
  cwd: string;
}

/** It holds tokens, so it is private, and far from the runs' folders that people pass on. */
function privateFolder(): string | undefined {
  const uid = process.getuid?.();
  const folder = join(tmpdir(), `faircell-${uid ?? 'runs'}`);
  try {
    mkdirSync(folder, { mode: 0o700, recursive: true });
    const stats = lstatSync(folder);
    return uid === undefined || (stats.isDirectory() && stats.uid === uid && (stats.mode & 0o077) === 0)
      ? folder
      : undefined;
  } catch {
    return undefined;
  }
}

/** Returns how to take the entry back. A run works without one. */
export function register(name: string, nats: NatsAddress): () => void {
  const folder = privateFolder();
  if (!folder) return () => {};
  localRuns();
  const path = join(folder, `${process.pid}-${safeName(name)}.json`);
  const entry: LocalRun = { name, nats, pid: process.pid, cwd: process.cwd() };
  try {
    writeFileSync(path, JSON.stringify(entry), { mode: 0o600 });
  } catch {
    // Then only --nats and --name reach this run.
  }
  return () => rmSync(path, { force: true });
}

/** Entries of launchers that were killed are removed on the way. */
export function localRuns(): LocalRun[] {
  const folder = privateFolder();
  return (folder ? readdirSync(folder) : []).flatMap((file) => {
    const path = join(folder!, file);
    try {
      process.kill(Number.parseInt(file, 10), 0);
      return [JSON.parse(readFileSync(path, 'utf8')) as LocalRun];
    } catch (error) {
      if (!(error instanceof SyntaxError)) rmSync(path, { force: true });
      return [];
    }
  });
}
