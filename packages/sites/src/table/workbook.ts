import { posix } from 'node:path';
import { checkLimit, InputError, messageOf } from '@faircell/model';
import { SaxesParser } from 'saxes';
import { numberCell } from '../numbers.ts';
import type { Row, Sheet } from './table.ts';
import { newTextStore } from './text-store.ts';

/** The files in a zip archive. */
export type Archive = Map<string, { size: number; open(): AsyncIterable<Buffer> }>;

interface XmlReader {
  open?(tag: string, attributes: Record<string, string>): void;
  /** `text` is what stands between the last tag and this one. */
  close?(tag: string, text: string): void;
}

const MOST_COLUMNS = 16_384;

/** The sheets of an xlsx file, hidden ones last. Each is read only when its rows are. */
export async function workbookSheets(path: string, archive: Archive): Promise<Map<string, Sheet>> {
  /** Pauses after each chunk, so that the caller can hand on what it has. */
  async function* stepThrough(part: string, reader: XmlReader): AsyncGenerator<void> {
    const entry = archive.get(part);
    if (!entry) throw new InputError(`${path}: the workbook is damaged: it has no ${part}`);
    checkLimit('workbookBytes', entry.size, path);
    const parser = new SaxesParser();
    const decoder = new TextDecoder();
    let [text, depth, sizeSinceTag] = ['', 0, 0];
    const local = (tag: string): string => tag.slice(tag.indexOf(':') + 1);
    parser.on('opentag', ({ name, attributes }) => {
      checkLimit('nesting', ++depth, path);
      [text, sizeSinceTag] = ['', 0];
      reader.open?.(local(name), attributes);
    });
    parser.on('text', (more) => (text += more));
    parser.on('cdata', (more) => (text += more));
    parser.on('closetag', ({ name }) => {
      depth--;
      reader.close?.(local(name), text);
    });
    parser.on('error', (error) => {
      throw new InputError(`${path}: the workbook is damaged: ${part}:${messageOf(error)}`);
    });
    for await (const chunk of entry.open()) {
      sizeSinceTag += chunk.length;
      parser.write(decoder.decode(chunk, { stream: true }));
      checkLimit('rowBytes', sizeSinceTag, path);
      yield;
    }
    parser.close();
  }

  async function read(part: string, reader: XmlReader): Promise<void> {
    for await (const _ of stepThrough(part, reader));
  }

  async function* rowsOf(part: string): AsyncGenerator<Row[]> {
    const ready: Row[] = [];
    let row: Row = { line: 0, cells: [] };
    let [column, type, content] = [0, '', ''];
    const steps = stepThrough(part, {
      open(tag, { r, t }) {
        if (tag === 'row') [row, column] = [{ line: Number(r) || row.line + 1, cells: [] }, -1];
        if (tag === 'c') [column, type, content] = [r ? columnOf(r) : column + 1, t ?? 'n', ''];
      },
      close(tag, text) {
        if (tag === 'v' || tag === 't') content += text;
        if (tag === 'row') ready.push(row);
        if (tag !== 'c' || content === '' || !(column >= 0 && column < MOST_COLUMNS)) return;
        while (row.cells.length < column) row.cells.push('');
        if (type === 's') row.cells[column] = strings.at(Number(content));
        else row.cells[column] = type === 'n' ? numberCell(Number(content)) : content;
      },
    });
    for await (const _ of steps) yield ready.splice(0);
  }

  const parts = new Map<string, string>();
  await read('xl/_rels/workbook.xml.rels', {
    open: (_tag, { Id = '', Target = '' }) => parts.set(Id, posix.resolve('/xl', Target).slice(1)),
  });

  const strings = newTextStore();
  const stringsPart = [...parts.values()].find((part) => /sharedStrings/i.test(part));
  let runs: string[] = [];
  if (stringsPart && archive.has(stringsPart)) {
    await read(stringsPart, {
      close(tag, text) {
        if (tag === 't') runs.push(text);
        // A phonetic reading is no part of the text.
        if (tag === 'rPh') runs.pop();
        if (tag !== 'si') return;
        checkLimit('workbookTexts', strings.add(runs.join('')), path, 'save the sheet as CSV');
        runs = [];
      },
    });
  }

  const listed: Record<string, string>[] = [];
  await read('xl/workbook.xml', { open: (tag, attributes) => tag === 'sheet' && listed.push(attributes) });
  const isHidden = ({ state = 'visible' }: Record<string, string>): number => Number(state !== 'visible');
  return new Map(
    listed
      .toSorted((a, b) => isHidden(a) - isHidden(b))
      .map((attributes): [string, Sheet] => {
        const title = attributes.name ?? '';
        const part = parts.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1] ?? '');
        const name = listed.length > 1 ? `${path}, sheet "${title}"` : path;
        return [title, { name, unit: 'row', format: 'xlsx', batches: rowsOf(part ?? title) }];
      }),
  );
}

/** 0 for A1, 27 for AB5. */
function columnOf(reference: string): number {
  return [...reference.replace(/\d+$/, '')].reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}
