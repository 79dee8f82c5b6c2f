import { causeOf, checkLimit, InputError } from '@faircell/model';
import { openPromise } from 'yauzl';
import { type Archive, checked } from './bytes.ts';
import type { Reading } from './table.ts';

/** The files of a zip archive. None is unpacked to the disk. */
export async function openZip(path: string, { onEnd }: Reading): Promise<Archive> {
  try {
    const zip = await openPromise(path, { autoClose: false });
    onEnd(() => zip.close());
    const archive: Archive = new Map();
    for await (const entry of zip.eachEntry()) {
      const chunks = async function* (): AsyncGenerator<Buffer> {
        checkLimit('tableBytes', entry.uncompressedSize, path);
        yield* await zip.openReadStreamPromise(entry);
      };
      // The library holds each entry to the size that it declares.
      archive.set(entry.fileName, {
        size: entry.uncompressedSize,
        open: () => checked(path, chunks(), (total) => (total * entry.compressedSize) / entry.uncompressedSize),
      });
    }
    return archive;
  } catch (error) {
    throw new InputError(`cannot read ${path}: it is damaged or cut short: ${causeOf(error)}`);
  }
}
