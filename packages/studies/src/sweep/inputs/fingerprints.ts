import { createHash, randomUUID } from 'node:crypto';
import { closeSync, openSync, readdirSync, readSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { digest } from '@faircell/runs';
import { BUNDLES, partsOf, type Source } from './source.ts';

const CHUNK_BYTES = 1 << 20;

/** What each source held when this process first looked at it. */
export class Fingerprints {
  private readonly startedAtMs = Date.now();
  private readonly first = new Map<Source, string>();
  /** A file is read again only when its size or times differ. */
  private readonly hashes = new Map<string, { signature: string; hash: string }>();
  /** Stands for whatever cannot be compared, so no other process has the same. */
  private readonly unknowable = randomUUID();

  of(source: Source): string {
    if (!this.first.has(source)) this.first.set(source, this.present(source));
    return this.first.get(source)!;
  }

  /** Whether a run that has just ended may have met something other than what `of` gives. */
  hasMoved(source: Source): boolean {
    if (this.first.has(source)) return this.first.get(source) !== this.present(source);
    // Nobody knew of it before the run read it, so only its date can tell.
    const [kind, name] = partsOf(source);
    const stats = kind === 'file' ? statsOf(name) : undefined;
    return stats?.isFile() === true && stats.mtimeMs > this.startedAtMs && stats.mtimeMs <= Date.now() + 1;
  }

  private present(source: Source): string {
    const [kind, name] = partsOf(source);
    switch (kind) {
      case 'file':
        return this.contentOf(name);
      case 'folder':
        return digest(namesIn(name));
      case 'path':
        return statsOf(name) ? 'there' : 'missing';
      case 'variable':
        return digest(process.env[name] ?? null);
      case 'build':
        return digest(
          namesIn(BUNDLES).flatMap((file) => (/\.c?js$/.test(file) ? this.contentOf(join(BUNDLES, file)) : [])),
        );
      case 'unseen':
        return this.unknowable;
    }
  }

  private contentOf(path: string): string {
    const stats = statsOf(path);
    if (!stats) return 'missing';
    // Reading a pipe or a device would use it up, or never end.
    if (!stats.isFile()) return this.unknowable;
    const signature = [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join();
    if (this.hashes.get(path)?.signature !== signature) this.hashes.set(path, { signature, hash: hashOf(path) });
    return this.hashes.get(path)!.hash;
  }
}

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

function hashOf(path: string): string {
  const hash = createHash('sha256');
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    for (let size = readSync(file, chunk); size > 0; size = readSync(file, chunk)) hash.update(chunk.subarray(0, size));
    return hash.digest('hex').slice(0, 16);
  } catch {
    return 'unreadable';
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
