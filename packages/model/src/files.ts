import { createHash } from 'node:crypto';
import { appendFileSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { causeOf, EnvironmentError } from './errors.ts';

const CHUNK_LENGTH = 1 << 18;

/** Writes all of the content or none of it: a reader never sees half a file. */
export function writeWhole(path: string, content: string | Uint8Array | Iterable<string>): void {
  makeFolder(dirname(path));
  const draft = `${path}.${process.pid}.tmp`;
  try {
    if (typeof content === 'string' || content instanceof Uint8Array) writeFileSync(draft, content);
    else writePieces(draft, content);
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw new EnvironmentError(`cannot write ${path}: ${causeOf(error)}`);
  }
}

/** A long text that comes in pieces is never in memory as a whole. */
function writePieces(path: string, pieces: Iterable<string>): void {
  writeFileSync(path, '');
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    appendFileSync(path, chunk);
    chunk = '';
  }
  appendFileSync(path, chunk);
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw new EnvironmentError(`cannot create the folder ${path}: ${causeOf(error)}`);
  }
}

/**
 * An id as one token that is safe in a file name and in a NATS subject. Plain ids stay as they are;
 * any other gets a hash of itself after `--`, so that different ids keep different tokens.
 */
export function safeName(id: string): string {
  if (/^[A-Za-z0-9][\w-]{0,63}$/.test(id) && !id.includes('--')) return id;
  const readable = id
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^A-Za-z0-9]+/g, '-')
    .replace(/^-|-$/g, '');
  return `${readable.slice(0, 40) || 'id'}--${createHash('sha256').update(id).digest('hex').slice(0, 12)}`;
}
