import { isUtf8 } from 'node:buffer';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { causeOf, InputError } from '../errors.ts';
import { checkLimit } from '../limits.ts';
import { lineAndColumn } from './locate.ts';

export type UnicodeEncoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

const CHUNK_BYTES = 1 << 20;

/** The encoding that a file's first bytes prove, by a byte-order mark or by the zero bytes of wide characters. */
export function markedEncoding(head: Buffer): UnicodeEncoding | undefined {
  const start = head.toString('hex', 0, 4);
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (start === '00000000') return undefined;
  if (/^(?:fffe|..00)0000/.test(start)) return 'utf-32le';
  if (/^0000(?:feff|00..)/.test(start)) return 'utf-32be';
  if (/^(?:fffe|..00..00)/.test(start)) return 'utf-16le';
  if (/^(?:feff|00..00..)/.test(start)) return 'utf-16be';
  return undefined;
}

/** The text of a file or a pipe, in UTF-8 or UTF-16. */
export function readText(path: string): string {
  const bytes = readBytes(path);
  const encoding = markedEncoding(bytes) ?? 'utf-8';
  if (encoding.startsWith('utf-32')) throw new InputError(`${path}: the file is in UTF-32: save it as UTF-8`);
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes('\0')) throw notText(path);
  if (encoding === 'utf-8' && !isUtf8(bytes)) {
    // No code page can be told from a few bytes. They do no harm on a line that is all comment.
    const harmful = /^(?![ \t]*#).*?\ufffd/m.exec(text);
    if (harmful) {
      const place = lineAndColumn(text, harmful.index + harmful[0].length - 1);
      throw new InputError(
        `${path}:${place}: not UTF-8, but perhaps a code page such as Windows-1252: save the file as UTF-8`,
      );
    }
  }
  // Tools that add a byte-order mark to a file that has one leave two.
  return text.replace(/^\ufeff+/, '');
}

function notText(path: string): InputError {
  return new InputError(`${path}: not a YAML or JSON file: it holds binary data`);
}

function readBytes(path: string): Buffer {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    checkLimit('jsonBytes', fstatSync(file).size, path);
    const chunks: Buffer[] = [];
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    let total = 0;
    // A pipe has no size, and may have no end.
    for (let size = readSync(file, chunk); size > 0; size = readSync(file, chunk)) {
      if (total === 0 && !markedEncoding(chunk) && chunk.subarray(0, size).includes('\0\0')) throw notText(path);
      total += size;
      checkLimit('jsonBytes', total, path);
      chunks.push(Buffer.from(chunk.subarray(0, size)));
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`cannot read ${path}: ${causeOf(error)}`);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
