import { checkLimit, InputError, quoted } from '@faircell/model';
import iconv from 'iconv-lite';
import { parseShp } from 'shpjs';
import { counted } from '../words.ts';
import { type Archive, type Entry, watched, whole } from './bytes.ts';
import { readDbase } from './dbase.ts';
import { checkEncoding } from './decode.ts';
import { withGeometry } from './fields.ts';
import type { Reading, Row, Sheet } from './table.ts';

const HEADER_BYTES = 100;
const RECORD_HEADER_BYTES = 8;
const MAGIC = 9994;

/** The shapefile whose .shp file is `title` among `files`, with its .dbf, .prj and .cpg. */
export async function shapefileSheet(name: string, title: string, files: Archive, reading: Reading): Promise<Sheet> {
  const { encoding: given, warn, onProgress } = reading;
  const beside = (extension: string): Entry | undefined => {
    const wanted = title.replace(/\w+$/, extension).toLowerCase();
    return [...files].find(([other]) => other.toLowerCase() === wanted)?.[1];
  };
  const textBeside = async (extension: string): Promise<string | undefined> => {
    const file = beside(extension);
    const bytes = file && (await whole(file.open(), (size) => checkLimit('rowBytes', size, name)));
    return bytes?.toString().trim() || undefined;
  };
  checkEncoding(given);
  const [shp, dbf] = [files.get(title)!, beside('dbf')];
  const encoding = given ?? encodingNamed(name, await textBeside('cpg'));
  const attributes = dbf && (await readDbase(name, dbf, encoding, warn));
  const mismatch = new InputError(`${name}: its .shp and .dbf files hold different numbers of records`);
  let deleted = 0;

  async function* batches(): AsyncGenerator<Row[]> {
    let line = 0;
    const bytes = watched(shp.open(), (read) => onProgress?.(name, read, shp.size));
    for await (const shapes of shapesIn(name, bytes)) {
      const rows: Row[] = [];
      for (const shape of shapes) {
        const record = await attributes?.records.next();
        if (record?.done) throw mismatch;
        line++;
        if (record && !record.value) deleted++;
        else rows.push({ line, cells: [...(record?.value ?? []), shape] });
      }
      yield rows;
    }
    if (attributes && !(await attributes.records.next()).done) throw mismatch;
  }

  return {
    name,
    unit: 'feature',
    format: 'shapefile',
    header: withGeometry(attributes?.names ?? []),
    batches: batches(),
    crs: await textBeside('prj'),
    remarks: () => [
      ...(dbf ? [] : ['there is no .dbf file beside it, so only its shapes are read']),
      ...(deleted > 0 ? [`left out ${counted(deleted, 'record')} marked as deleted`] : []),
    ],
  };
}

/** A .cpg file holds a name such as `UTF-8`, `1252`, `ANSI 1251` or `88592`. */
function encodingNamed(name: string, text: string | undefined): string | undefined {
  if (text === undefined || /^(?:system|ansi|oem)$/i.test(text)) return undefined;
  const encoding = text
    .replace(/^(?:ansi|oem) */i, '')
    .replace(/^65001$/, 'utf-8')
    .replace(/^8859-?/, 'iso-8859-');
  if (iconv.encodingExists(encoding)) return encoding;
  throw new InputError(`${name}: its .cpg file names the unknown encoding ${quoted(text)}: give --encoding`);
}

/** The shapes as GeoJSON text. The library wants a whole file, so it gets the header with a few records at a time. */
async function* shapesIn(name: string, bytes: AsyncIterable<Buffer>): AsyncGenerator<string[]> {
  const damaged = new InputError(`${name}: its .shp file is damaged or cut short`);
  let file = Buffer.alloc(0);
  for await (const chunk of bytes) {
    file = Buffer.concat([file, chunk]);
    if (file.length < HEADER_BYTES) continue;
    if (file.readInt32BE(0) !== MAGIC) throw damaged;
    let end = HEADER_BYTES;
    while (end + RECORD_HEADER_BYTES <= file.length) {
      const size = RECORD_HEADER_BYTES + 2 * file.readUInt32BE(end + 4);
      checkLimit('rowBytes', size, name, 'simplify its shapes');
      if (end + size > file.length) break;
      end += size;
    }
    let shapes: ReturnType<typeof parseShp>;
    try {
      shapes = end > HEADER_BYTES ? parseShp(file.subarray(0, end)) : [];
    } catch {
      throw new InputError(`${name}: its .shp file is damaged, or holds 3D surfaces`);
    }
    yield shapes.map((shape) => (shape ? JSON.stringify({ type: shape.type, coordinates: shape.coordinates }) : ''));
    file = Buffer.concat([file.subarray(0, HEADER_BYTES), file.subarray(end)]);
  }
  if (file.length !== HEADER_BYTES) throw damaged;
}
