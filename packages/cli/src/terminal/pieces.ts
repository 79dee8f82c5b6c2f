import { once } from 'node:events';

const CHUNK_LENGTH = 1 << 16;

/** Prints a long text and ends its line. It waits for a slow reader, so the text is never in memory as a whole. */
export async function printPieces(pieces: Iterable<string>): Promise<void> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
    chunk = '';
  }
  process.stdout.write(`${chunk}\n`);
}
