import { createReadStream, statSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { causeOf, checkLimit, InputError, quoted, suggestion } from '@faircell/model';
import { openPromise } from 'yauzl';
import { folded } from '../words.ts';
import { decode } from './decode.ts';
import { type Dialect, delimitedSheet } from './delimited.ts';
import { jsonSheet } from './geojson.ts';
import { peek } from './peek.ts';
import type { Sheet, Warn } from './table.ts';
import { type Archive, workbookSheets } from './workbook.ts';

/** Hears how many bytes of a file are read. A pipe has no size. */
export type OnProgress = (name: string, bytes: number, size: number | undefined) => void;

export interface FileOptions extends Dialect {
  encoding?: string;
  sheet?: string;
  /** The flag that gives `sheet`, where it is not `--sheet`. */
  sheetFlag?: string;
  /** Stops where several sheets would do, rather than take the first. */
  asksForSheet?: boolean;
  onProgress?: OnProgress;
}

const HEAD_BYTES = 1 << 16;
const RATIO_FROM_BYTES = 4_000_000;
const sizeOf = (chunk: Buffer | string): number => chunk.length;

/**
 * What `use` makes of a file, whose kind is told from its content. Of a workbook or an archive, it takes the first
 * sheet that `prepare` accepts. The path `-` is standard input.
 */
export async function withSheet<Prepared, Result>(
  path: string,
  options: FileOptions,
  warn: Warn,
  prepare: (sheet: Sheet) => Promise<Prepared>,
  use: (prepared: Prepared) => Promise<Result>,
): Promise<Result> {
  const isStdin = path === '-' || path === '/dev/stdin';
  const name = isStdin ? 'standard input' : path;
  const stream = isStdin ? process.stdin : createReadStream(path);
  let close: (() => void) | undefined;
  try {
    const { head, all } = await peek(checked(name, stream), 4, sizeOf);
    const size = isStdin ? 0 : statSync(path).size;
    checkLimit('tableBytes', size, name);
    if (Buffer.concat(head).toString('hex', 0, 4) !== '504b0304') {
      const bytes = watched(all, (read) => options.onProgress?.(name, read, size || undefined));
      return await use(await prepare(await textSheet(name, bytes, options, warn)));
    }
    if (isStdin || !statSync(path).isFile()) throw new InputError(`${name}: a zip or xlsx file cannot be piped`);
    const zip = await openArchive(path);
    close = zip.close;
    const sheets = await sheetsOf(path, zip.archive, options, warn);
    const { sheet, sheetFlag = '--sheet' } = options;
    const titles = sheet === undefined ? [...sheets.keys()] : [titleNamed(path, sheets, sheet, sheetFlag)];
    const prepareSheet = async (title: string): Promise<Prepared> => prepare(await sheets.get(title)!());
    const refusals: string[] = [];
    for (const title of titles) {
      let prepared: Prepared;
      try {
        prepared = await prepareSheet(title);
      } catch (error) {
        // Only a sheet that holds something else is passed over: an ambiguous one must be settled.
        if (!(error instanceof NothingFound)) throw error;
        refusals.push(error.message);
        continue;
      }
      const others = titles.slice(refusals.length + 1);
      const rivals = options.asksForSheet ? await notPassedOver(others, prepareSheet) : [];
      if (rivals.length > 0) {
        throw new InputError(`${path}: choose among ${[title, ...rivals].map(quoted).join(', ')} with ${sheetFlag}`);
      }
      if (others.length > 0) {
        warn(`${path}: read ${quoted(title)} and not ${others.map(quoted).join(', ')}: see ${sheetFlag}`);
      }
      return await use(prepared);
    }
    throw new InputError(refusals.join('\n') || `${path}: holds no CSV, GeoJSON or sheet: save it as CSV or xlsx`);
  } finally {
    stream.destroy();
    close?.();
  }
}

/** A sheet has no trace of what is being looked for. */
export class NothingFound extends InputError {}

async function notPassedOver(titles: string[], prepare: (title: string) => Promise<unknown>): Promise<string[]> {
  const found: string[] = [];
  for (const title of titles) {
    const outcome = await prepare(title).catch((error: unknown) => error);
    if (!(outcome instanceof NothingFound)) found.push(title);
  }
  return found;
}

async function* watched(source: AsyncIterable<Buffer>, onRead: (bytes: number) => void): AsyncGenerator<Buffer> {
  let total = 0;
  for await (const chunk of source) {
    total += chunk.length;
    onRead(total);
    yield chunk;
  }
}

/** The bytes, within the limits. `zipped` gives how many bytes the first `total` of them came from. */
async function* checked(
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

async function textSheet(name: string, raw: AsyncIterable<Buffer>, options: FileOptions, warn: Warn): Promise<Sheet> {
  let bytes = await peek(raw, HEAD_BYTES, sizeOf);
  if (Buffer.concat(bytes.head).toString('hex', 0, 2) === '1f8b') {
    const unzipped = pipeline(Readable.from(bytes.all), createGunzip({ chunkSize: HEAD_BYTES }), () => {});
    bytes = await peek(
      checked(name, unzipped, () => unzipped.bytesWritten),
      HEAD_BYTES,
      sizeOf,
    );
  }
  const start = Buffer.concat(bytes.head);
  if (start.toString('hex', 0, 4) === 'd0cf11e0') {
    throw new InputError(`${name}: an xls file, or a workbook with a password: save it as xlsx or CSV`);
  }
  const text = await peek(decode(bytes.all, start, name, options.encoding, warn), HEAD_BYTES, sizeOf);
  const head = text.head.join('');
  if (head.includes('\0')) throw new NothingFound(`${name}: not CSV, GeoJSON or xlsx: it holds binary data`);
  if (/^\s*<[?!a-z]/i.test(head)) throw new NothingFound(`${name}: XML or a web page, not CSV, GeoJSON or xlsx`);
  if (/^(?:\{\s*["}]|\[\s*[{\]])/.test(head.replace('\x1e', '').trimStart())) return jsonSheet(name, text.all, head);
  return delimitedSheet(name, text.all, head, options);
}

async function openArchive(path: string): Promise<{ archive: Archive; close(): void }> {
  try {
    const zip = await openPromise(path, { autoClose: false });
    const archive: Archive = new Map();
    for await (const entry of zip.eachEntry()) {
      const chunks = async function* (): AsyncGenerator<Buffer> {
        yield* await zip.openReadStreamPromise(entry);
      };
      // The library holds each entry to the size that it declares.
      archive.set(entry.fileName, {
        size: entry.uncompressedSize,
        open: () => checked(path, chunks(), (total) => (total * entry.compressedSize) / entry.uncompressedSize),
      });
    }
    return { archive, close: () => zip.close() };
  } catch (error) {
    throw new InputError(`cannot read ${path}: it is damaged or cut short: ${causeOf(error)}`);
  }
}

type Sheets = Map<string, () => Promise<Sheet>>;

async function sheetsOf(path: string, archive: Archive, options: FileOptions, warn: Warn): Promise<Sheets> {
  const sheets: Sheets = new Map();
  if (archive.has('xl/workbook.xml')) {
    for (const [title, sheet] of await workbookSheets(path, archive)) sheets.set(title, async () => sheet);
    return sheets;
  }
  for (const [title, { size, open }] of archive) {
    if (!/\.(?:csv|tsv|txt|dat|log|json|geojson)$/i.test(title) || title.startsWith('__MACOSX/')) continue;
    sheets.set(title, () => {
      checkLimit('tableBytes', size, path);
      return textSheet(`${path}, file ${quoted(title)}`, open(), options, warn);
    });
  }
  return sheets;
}

function titleNamed(path: string, sheets: Sheets, name: string, flag: string): string {
  const titles = [...sheets.keys()];
  const title = sheets.has(name) ? name : titles.find((candidate) => folded(candidate) === folded(name));
  if (title !== undefined) return title;
  const hint = suggestion(name, titles) || `; it has ${titles.map(quoted).join(', ')}`;
  throw new InputError(`${path}: ${flag}: no sheet ${quoted(name)}${hint}`);
}
