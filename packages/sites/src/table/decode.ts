import { isAscii, isUtf8 } from 'node:buffer';
import { InputError, markedEncoding } from '@faircell/model';
import iconv from 'iconv-lite';
import { axisOf } from '../position/names.ts';
import { wordsOf } from '../words.ts';
import type { Warn } from './table.ts';

const CODE_PAGES = [
  'windows-1252',
  'windows-1250',
  'iso-8859-2',
  'windows-1251',
  'windows-1253',
  'gbk',
  'shift_jis',
  'big5',
  'euc-kr',
  'cp850',
  'macintosh',
];

/** A byte stream as text with `\n` line ends. A code page that had to be guessed is warned of. */
export async function* decode(
  bytes: AsyncIterable<Buffer>,
  head: Buffer,
  name: string,
  given: string | undefined,
  warn: Warn,
): AsyncGenerator<string> {
  if (given !== undefined && !iconv.encodingExists(given)) {
    throw new InputError(`--encoding: "${given}" is unknown: write it like utf-8, windows-1250 or shift_jis`);
  }
  const known = markedEncoding(head) ?? given;
  let decoder = known === undefined ? undefined : iconv.getDecoder(known);
  let endedInReturn = false;
  let hasWarned = false;
  for await (const chunk of bytes) {
    // All usual encodings agree on ASCII, so the choice can wait for the first byte that is not.
    if (!decoder && !isAscii(chunk)) {
      const encoding = startsAsUtf8(chunk) ? 'utf-8' : likeliestCodePage(head);
      hasWarned = encoding !== 'utf-8';
      if (hasWarned) warn(`${name} is not UTF-8, and is read as ${encoding}: if names look wrong, give --encoding`);
      decoder = iconv.getDecoder(encoding);
    }
    const text = decoder ? decoder.write(chunk) : chunk.toString('latin1');
    if (!hasWarned && text.includes('\ufffd')) {
      hasWarned = true;
      warn(`${name} has characters that cannot be decoded: if names look wrong, give --encoding`);
    }
    yield (endedInReturn ? text.replace(/^\n/, '') : text).replace(/\r\n?/g, '\n').replaceAll('\ufeff', '');
    if (text) endedInReturn = text.endsWith('\r');
  }
}

/** A chunk may end in the middle of a character. */
function startsAsUtf8(chunk: Buffer): boolean {
  let end = chunk.length;
  while (end > chunk.length - 3 && chunk[end - 1]! >= 0x80) end--;
  return [0, 1, 2, 3].some((cut) => chunk.length - cut >= end && isUtf8(chunk.subarray(0, chunk.length - cut)));
}

/** The code page in which the most words name an axis, as "Długość" does only in a Polish one. */
function likeliestCodePage(head: Buffer): string {
  const scores = CODE_PAGES.map(
    (page) => wordsOf(iconv.decode(head.subarray(0, 4096), page)).filter((word) => word[1] && axisOf(word)).length,
  );
  return CODE_PAGES[scores.indexOf(Math.max(...scores))]!;
}
