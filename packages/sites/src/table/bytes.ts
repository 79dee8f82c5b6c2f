import { createReadStream, statSync } from 'node:fs';
import { causeOf, checkLimit, InputError } from '@faircell/model';

/** A file on the disk or in an archive, which can be read more than once. */
export interface Entry {
  size: number;
  open(): AsyncIterable<Buffer>;
}

/** The files of a zip archive or of a folder, by name. */
export type Archive = Map<string, Entry>;

const RATIO_FROM_BYTES = 4_000_000;

export function diskEntry(path: string): Entry {
  return { size: statSync(path).size, open: () => checked(path, createReadStream(path)) };
}

/** The bytes, within the limits. `zipped` gives how many bytes the first `total` of them came from. */
export async function* checked(
  name: string,
  source: AsyncIterable<Buffer>,
  zipped = (total: number): number => total,
): AsyncGenerator<Buffer> {
  let total = 0;
  try {
    for await (const chunk of source) {
      total += chunk.length;
      checkLimit('tableBytes', total, name);
      if (total > RATIO_FROM_BYTES) checkLimit('unzipRatio', total / zipped(total), name);
      yield chunk;
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    const isDamaged = String((error as NodeJS.ErrnoException).code).startsWith('Z_');
    throw new InputError(`cannot read ${name}: ${isDamaged ? 'it is damaged or cut short: ' : ''}${causeOf(error)}`);
  }
}

export async function* watched(source: AsyncIterable<Buffer>, onRead: (bytes: number) => void): AsyncGenerator<Buffer> {
  let total = 0;
  for await (const chunk of source) {
    total += chunk.length;
    onRead(total);
    yield chunk;
  }
}

/** All the bytes at once. `check` hears each new total, and may refuse it. */
export async function whole(source: AsyncIterable<Buffer>, check: (bytes: number) => void): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of watched(source, check)) chunks.push(chunk);
  return Buffer.concat(chunks);
}
