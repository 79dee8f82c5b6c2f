import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError, quoted } from '@faircell/model';
import { type Archive, checked, diskEntry, watched } from './bytes.ts';
import { declaredEncoding, decode } from './decode.ts';
import { delimitedSheet } from './delimited.ts';
import { peek } from './peek.ts';
import { NothingFound, type Reading, type Sheet, type Sheets } from './table.ts';

// Each format is loaded only when a file needs it.

const HEAD_BYTES = 1 << 16;
/** Enough to see past the notes that stand before a wrapped list. */
const JSON_HEAD_BYTES = 1 << 19;
export const FORMATS = 'CSV, xlsx, JSON, KML, shapefile or GeoPackage';
/** What is read in a zip, in this order: a text file is often only a read-me. */
const MEMBERS = [/\.(?:csv|tsv|(?:geo|nd)?jsonl?)$/i, /\.(?:shp|gpkg|kml)$/i, /\.(?:txt|dat|log)$/i];

const sizeOf = (chunk: Buffer | string): number => chunk.length;
const only = (sheet: Sheet): Sheets => new Map([['', async () => sheet]]);

/** The sheets of a file, whose kind is told from its content. A pipe has no `path`. */
export async function sheetsOf(
  name: string,
  path: string | undefined,
  bytes: AsyncIterable<Buffer>,
  reading: Reading,
): Promise<Sheets> {
  const { head, all } = await peek(bytes, 4, sizeOf);
  const magic = Buffer.concat(head).toString('hex', 0, 4);
  const isShapefile = magic === '0000270a' || /\.(?:dbf|prj|cpg)$/i.test(name);
  if (magic !== '504b0304' && !isShapefile) {
    const size = path === undefined ? undefined : statSync(path).size;
    const progress = watched(all, (read) => reading.onProgress?.(name, read, size));
    return streamedSheets(name, progress, reading);
  }
  if (path === undefined) throw new InputError(`${name}: a zip, an xlsx file or a shapefile cannot be piped`);
  if (isShapefile) return only(await looseShapefile(path, reading));
  const archive = await (await import('./zip.ts')).openZip(path, reading);
  if (archive.has('xl/workbook.xml')) return (await import('./workbook.ts')).workbookSheets(path, archive, reading);
  return zippedSheets(path, archive, reading);
}

/** A shapefile is several files of one name, and any of them stands for all. */
async function looseShapefile(path: string, reading: Reading): Promise<Sheet> {
  const stemOf = (file: string): string => file.replace(/\.\w+$/, '');
  const names = readdirSync(dirname(path)).filter((file) => stemOf(file) === stemOf(basename(path)));
  const title = names.find((file) => /\.shp$/i.test(file));
  if (!title) throw new InputError(`${path}: part of a shapefile, but there is no ${stemOf(basename(path))}.shp`);
  const files = new Map(names.map((file) => [file, diskEntry(join(dirname(path), file))]));
  return (await import('./shapefile.ts')).shapefileSheet(path, title, files, reading);
}

async function zippedSheets(path: string, archive: Archive, reading: Reading): Promise<Sheets> {
  const titles = [...archive.keys()].filter((title) => !title.startsWith('__MACOSX/'));
  const sheets: Sheets = new Map();
  for (const title of MEMBERS.flatMap((pattern) => titles.filter((each) => pattern.test(each)))) {
    const name = `${path}, file ${quoted(title)}`;
    const { size, open } = archive.get(title)!;
    const inner = (): Promise<Sheets> => {
      const progress = watched(open(), (read) => reading.onProgress?.(name, read, size));
      return streamedSheets(name, progress, { ...reading, sheet: undefined });
    };
    if (/\.shp$/i.test(title)) {
      sheets.set(title, async () => (await import('./shapefile.ts')).shapefileSheet(name, title, archive, reading));
    } else if (/\.gpkg$/i.test(title)) {
      for (const [layer, sheet] of await inner()) sheets.set(`${title}/${layer}`, sheet);
    } else {
      sheets.set(title, async () => {
        const [first, ...others] = (await inner()).values();
        if (!first || others.length > 0) throw new InputError(`${name}: holds several lists: unzip it, and choose one`);
        return first();
      });
    }
  }
  return sheets;
}

/** The sheets of a file that can be read from start to end, gzipped or not. */
async function streamedSheets(name: string, raw: AsyncIterable<Buffer>, reading: Reading): Promise<Sheets> {
  let bytes = await peek(raw, HEAD_BYTES, sizeOf);
  if (Buffer.concat(bytes.head).toString('hex', 0, 2) === '1f8b') {
    const unzipped = pipeline(Readable.from(bytes.all), createGunzip({ chunkSize: HEAD_BYTES }), () => {});
    const limited = checked(name, unzipped, () => unzipped.bytesWritten);
    bytes = await peek(limited, HEAD_BYTES, sizeOf);
  }
  const start = Buffer.concat(bytes.head);
  if (start.toString('hex', 0, 4) === 'd0cf11e0') {
    throw new InputError(`${name}: an xls file, or a workbook with a password: save it as xlsx or CSV`);
  }
  if (start.toString('latin1', 0, 16) === 'SQLite format 3\0') {
    return (await import('./geopackage.ts')).geoPackageSheets(name, bytes.all, reading);
  }
  const encoding = reading.encoding ?? declaredEncoding(start);
  const text = await peek(decode(bytes.all, start, name, encoding, reading.warn), HEAD_BYTES, sizeOf);
  const head = text.head.join('');
  if (head.includes('\0')) throw new NothingFound(`${name}: not ${FORMATS}: it holds binary data`);
  if (/^\s*<[?!a-z]/i.test(head)) {
    const isKml = /<(?:\w+:)?(?:kml|Placemark)[\s>]/.test(head);
    if (!isKml) throw new NothingFound(`${name}: XML or a web page, not ${FORMATS}`);
    return only((await import('./kml.ts')).kmlSheet(name, text.all));
  }
  if (/^(?:\{\s*["}]|\[\s*[{\]])/.test(head.replace('\x1e', '').trimStart())) {
    const json = await peek(text.all, JSON_HEAD_BYTES, sizeOf);
    const longHead = json.head.join('');
    const isWhole = longHead.length < JSON_HEAD_BYTES;
    return (await import('./json.ts')).jsonSheets(name, json.all, longHead, isWhole, reading.sheet);
  }
  if (/^\s*(?:```|\/[/*]).*\n\s*[{[]\s*["{]/.test(head)) {
    throw new InputError(`${name}:1: a comment or a code fence stands before the JSON: remove it`);
  }
  return only(delimitedSheet(name, text.all, head, reading));
}
