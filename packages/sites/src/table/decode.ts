import { isAscii } from 'node:buffer';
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

export function checkEncoding(given: string | undefined): void {
  if (given === undefined || iconv.encodingExists(given)) return;
  throw new InputError(`--encoding: "${given}" is unknown: write it like utf-8, windows-1250 or shift_jis`);
}

/** The code page that an XML file declares. Editors change the encoding and leave the words, so the bytes come first. */
export function declaredEncoding(head: Buffer): string | undefined {
  const name = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(head.toString('latin1', 0, 200))?.[1];
  const isCodePage = name !== undefined && !/^utf/i.test(name) && iconv.encodingExists(name);
  return isCodePage && (isAscii(head) || !isMostlyUtf8(head)) ? name : undefined;
}

/** A byte stream as text with `\n` line ends. A code page that had to be guessed is warned of. */
export async function* decode(
  bytes: AsyncIterable<Buffer>,
  head: Buffer,
  name: string,
  given: string | undefined,
  warn: Warn,
): AsyncGenerator<string> {
  checkEncoding(given);
  const known = markedEncoding(head) ?? given;
  let decoder = known === undefined ? undefined : iconv.getDecoder(known);
  let endedInReturn = false;
  let hasWarned = false;
  for await (const chunk of bytes) {
    // All usual encodings agree on ASCII, so the choice can wait for the first byte that is not.
    if (!decoder && !isAscii(chunk)) {
      const encoding = isMostlyUtf8(chunk) ? 'utf-8' : likeliestCodePage(head);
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
  if (decoder?.end()) warn(`${name} ends in the middle of a character: is it cut short, or does it need --encoding?`);
}

/** A stray byte does not make UTF-8 a code page, in which hardly any sequence is valid UTF-8. */
function isMostlyUtf8(chunk: Buffer): boolean {
  const wide = new TextDecoder().decode(chunk, { stream: true }).replace(/\p{ASCII}+/gu, '');
  const valid = wide.replaceAll('\ufffd', '').length;
  return valid >= 2 * (wide.length - valid);
}

/** The code page in which the most words name an axis, as "Długość" does only in a Polish one. */
function likeliestCodePage(head: Buffer): string {
  const scores = CODE_PAGES.map(
    (page) => wordsOf(iconv.decode(head.subarray(0, 4096), page)).filter((word) => word[1] && axisOf(word)).length,
  );
  return CODE_PAGES[scores.indexOf(Math.max(...scores))]!;
}
