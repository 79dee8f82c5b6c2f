import { isAscii, isUtf8 } from 'node:buffer';
import { InputError } from '@faircell/model';
import iconv from 'iconv-lite';
import { numberCell } from '../numbers.ts';
import type { Entry } from './bytes.ts';
import { peek } from './peek.ts';
import type { Warn } from './table.ts';

/** The attributes of a shapefile. A deleted record is undefined. */
export interface Attributes {
  names: string[];
  records: AsyncGenerator<string[] | undefined>;
}

interface Field {
  name: string;
  type: string;
  start: number;
  end: number;
}

const LONGEST_HEADER = 1 << 16;
const FIELD_BYTES = 32;
const END_OF_FIELDS = 0x0d;
const DELETED = 0x2a;

/** By the header's "language driver". Its usual value, 0x57, stands for whatever the writer's computer used. */
const CODE_PAGES: Record<number, string> = {
  1: 'cp437',
  2: 'cp850',
  3: 'cp1252',
  19: 'cp932',
  38: 'cp866',
  77: 'cp936',
  78: 'cp949',
  79: 'cp950',
  80: 'cp874',
  100: 'cp852',
  101: 'cp866',
  200: 'cp1250',
  201: 'cp1251',
  202: 'cp1254',
  203: 'cp1253',
  204: 'cp1257',
};

/** Reads a .dbf file. The libraries for it hand on deleted records as if they were live. */
export async function readDbase(name: string, file: Entry, given: string | undefined, warn: Warn): Promise<Attributes> {
  const damaged = new InputError(`${name}: its .dbf file is damaged or cut short`);
  const { head, all } = await peek(file.open(), LONGEST_HEADER, (chunk) => chunk.length);
  const header = Buffer.concat(head);
  if (header.length < FIELD_BYTES) throw damaged;
  const [count, headerBytes, recordBytes] = [header.readUInt32LE(4), header.readUInt16LE(8), header.readUInt16LE(10)];
  if (file.size < headerBytes + count * recordBytes) throw damaged;
  const textOf = textReader(name, given ?? CODE_PAGES[header[29]!], warn);

  const fields: Field[] = [];
  for (let at = FIELD_BYTES; at + FIELD_BYTES <= headerBytes && header[at] !== END_OF_FIELDS; at += FIELD_BYTES) {
    const start = fields.at(-1)?.end ?? 1;
    const type = String.fromCharCode(header[at + 11]!);
    fields.push({ name: textOf(header.subarray(at, at + 11)), type, start, end: start + header[at + 16]! });
  }
  if ((fields.at(-1)?.end ?? 1) > recordBytes) throw damaged;

  async function* records(): AsyncGenerator<string[] | undefined> {
    let [unread, at, left] = [Buffer.alloc(0), headerBytes, count];
    for await (const chunk of all) {
      unread = Buffer.concat([unread, chunk]);
      for (; left > 0 && at + recordBytes <= unread.length; at += recordBytes, left--) {
        const cellIn = ({ type, start, end }: Field): string =>
          cellOf(type, textOf(unread.subarray(at + start, at + end)));
        yield unread[at] === DELETED ? undefined : fields.map(cellIn);
      }
      if (left === 0) return;
      if (at <= unread.length) [unread, at] = [unread.subarray(at), 0];
    }
  }
  return { names: fields.map((field) => field.name), records: records() };
}

function textReader(name: string, encoding: string | undefined, warn: Warn): (bytes: Buffer) => string {
  let hasWarned = false;
  function decoded(bytes: Buffer): string {
    if (isAscii(bytes)) return bytes.toString('latin1');
    if (encoding) return iconv.decode(bytes, encoding);
    if (isUtf8(bytes)) return bytes.toString();
    if (!hasWarned) warn(`${name} is not UTF-8, and is read as windows-1252: if names look wrong, give --encoding`);
    hasWarned = true;
    return iconv.decode(bytes, 'windows-1252');
  }
  return (bytes) => decoded(bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes).trim();
}

function cellOf(type: string, text: string): string {
  if (type === 'D') return /^0*$/.test(text) ? '' : text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
  if (type !== 'N' && type !== 'F') return text;
  // A missing number is a row of stars. A whole one stays text, since an id may have more digits than a double.
  if (text.startsWith('*')) return '';
  return text.includes('.') && Number.isFinite(Number(text)) ? numberCell(Number(text)) : text;
}
