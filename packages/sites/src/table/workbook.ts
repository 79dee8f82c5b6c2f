import { posix } from 'node:path';
import { checkLimit, InputError } from '@faircell/model';
import { describeLines, newLedger } from '../ledger.ts';
import { numberCell } from '../numbers.ts';
import { counted } from '../words.ts';
import { type Archive, watched } from './bytes.ts';
import { columnOf, mergeFiller } from './merged-cells.ts';
import { isBlank, type Reading, type Row, type Sheet, type Sheets } from './table.ts';
import { newTextStore, type TextStore } from './text-store.ts';
import { type Show, stylesReader } from './workbook-styles.ts';
import { stepThroughXml, type XmlReader } from './xml.ts';

/** An xlsx file: a zip of XML parts, of which the sheets share their texts and styles. */
interface Workbook {
  texts: TextStore;
  styles: Show[];
  bytesOf(part: string): AsyncIterable<Buffer>;
  stepThrough(part: string, reader: XmlReader): AsyncGenerator<void>;
}

const MOST_COLUMNS = 16_384;

const isTrue = (value: string | undefined): boolean => value === '1' || value === 'true';

/** The sheets of an xlsx file, hidden ones last. Each is read only when its rows are. */
export async function workbookSheets(path: string, archive: Archive, reading: Reading): Promise<Sheets> {
  const book = workbookOf(path, archive, reading);
  async function read(part: string, reader: XmlReader): Promise<void> {
    for await (const _ of book.stepThrough(part, reader));
  }

  const parts = new Map<string, string>();
  await read('xl/_rels/workbook.xml.rels', {
    open: (_tag, { Id = '', Target = '' }) => parts.set(Id, posix.resolve('/xl', Target).slice(1)),
  });
  const listed: Record<string, string>[] = [];
  let isFrom1904 = false;
  await read('xl/workbook.xml', {
    open(tag, attributes) {
      if (tag === 'sheet') listed.push(attributes);
      if (tag === 'workbookPr') isFrom1904 ||= isTrue(attributes.date1904);
    },
  });
  for (const part of new Set(parts.values())) {
    if (/sharedStrings/i.test(part) && archive.has(part)) await read(part, textsReader(path, book.texts));
    if (/styles\.xml$/i.test(part) && archive.has(part)) await read(part, stylesReader(book.styles, isFrom1904));
  }

  const isHidden = ({ state = 'visible' }: Record<string, string>): number => Number(state !== 'visible');
  return new Map(
    listed
      .toSorted((a, b) => isHidden(a) - isHidden(b))
      .map((attributes) => {
        const title = unescaped(attributes.name ?? '');
        const part = parts.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1] ?? '');
        const name = listed.length > 1 ? `${path}, sheet "${title}"` : path;
        return [title, async () => sheetOf(name, book, part ?? title)];
      }),
  );
}

function workbookOf(path: string, archive: Archive, { onProgress }: Reading): Workbook {
  function bytesOf(part: string): AsyncIterable<Buffer> {
    const entry = archive.get(part);
    if (!entry) throw new InputError(`${path}: the workbook is damaged: it has no ${part}`);
    checkLimit('workbookBytes', entry.size, path);
    return entry.open();
  }
  async function* textOf(part: string): AsyncGenerator<string> {
    const decoder = new TextDecoder();
    const bytes = watched(bytesOf(part), (read) => onProgress?.(path, read, archive.get(part)!.size));
    for await (const chunk of bytes) yield decoder.decode(chunk, { stream: true });
  }
  const stepThrough: Workbook['stepThrough'] = (part, reader) =>
    stepThroughXml(path, textOf(part), reader, `${path}: the workbook is damaged: ${part}:`);
  return { texts: newTextStore(), styles: [], bytesOf, stepThrough };
}

/** A workbook writes a character that XML cannot hold as `_x000D_`, and the `_` before such a text as `_x005F_`. */
function unescaped(text: string): string {
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** Gathers the runs of one text. A phonetic reading is no part of it. */
function gather(runs: string[], tag: string, text: string): void {
  if (tag === 't' || tag === 'v') runs.push(text);
  if (tag === 'rPh') runs.pop();
}

function textsReader(path: string, texts: TextStore): XmlReader {
  const runs: string[] = [];
  return {
    close(tag, text) {
      gather(runs, tag, text);
      if (tag !== 'si') return;
      checkLimit('workbookTexts', texts.add(unescaped(runs.splice(0).join(''))), path, 'save the sheet as CSV');
    },
  };
}

function sheetOf(name: string, book: Workbook, part: string): Sheet {
  const hidden = newLedger();

  function cellOf(content: string, { t: type = 'n', s: style = '0' }: Record<string, string>): string {
    if (type === 's') return book.texts.at(Number(content));
    return type === 'n' ? (book.styles[Number(style)] ?? numberCell)(Number(content)) : unescaped(content);
  }

  async function* batches(): AsyncGenerator<Row[]> {
    const fillMerged = await mergeFiller(book.bytesOf(part));
    const ready: Row[] = [];
    let row: Row = { line: 0, cells: [] };
    let [column, isHidden, cell, runs] = [0, false, {} as Record<string, string>, [] as string[]];
    const steps = book.stepThrough(part, {
      open(tag, attributes) {
        const { r: reference } = attributes;
        if (tag === 'c') [column, cell, runs] = [reference ? columnOf(reference) : column + 1, attributes, []];
        if (tag !== 'row') return;
        row = { line: Number(reference) || row.line + 1, cells: [] };
        [column, isHidden] = [-1, isTrue(attributes.hidden) || attributes.ht === '0'];
      },
      close(tag, text) {
        gather(runs, tag, text);
        if (tag === 'row') {
          fillMerged(row);
          if (isHidden && !isBlank(row)) hidden.record('kept', 'hidden', row.line);
          ready.push(row);
        }
        if (tag !== 'c' || !runs.some(Boolean) || !(column >= 0 && column < MOST_COLUMNS)) return;
        while (row.cells.length < column) row.cells.push('');
        row.cells[column] = cellOf(runs.join(''), cell);
      },
    });
    for await (const _ of steps) yield ready.splice(0);
  }

  const remarks = (): string[] =>
    hidden.entries.map(
      (entry) =>
        `read ${counted(entry.count, 'hidden row')} like any other (${describeLines(entry, 'row')}): delete or filter out what is not wanted`,
    );
  return { name, unit: 'row', format: 'xlsx', batches: batches(), remarks };
}
