import { cleanText, InputError, quoted, suggestion } from '@faircell/model';
import { folded } from '../words.ts';

export interface Row {
  /** Where the row starts in its file, counted from 1. */
  line: number;
  cells: string[];
}

/** The rows of one text file or one sheet, titles and header included. */
export interface Sheet {
  /** The file, and the sheet where it has several. */
  name: string;
  /** What `Row.line` counts. */
  unit: 'line' | 'row' | 'feature';
  /** How it is being read, for the summary. */
  format: string;
  /** The rows, as many at a time as are ready: waiting for each one would take longer than reading it. */
  batches: AsyncIterable<Row[]>;
  separator?: string;
  /** Given by formats that name their fields. It may grow while the rows are read. */
  header?: string[];
  /** The coordinate system that the file declares. */
  crs?: string;
  /** What to warn of, once the rows are read. A sheet that is only looked at warns of nothing. */
  remarks?(): string[];
}

/** The sheets, layers, lists or files within a file, by title. Where it can have only one, the title is empty. */
export type Sheets = Map<string, () => Promise<Sheet>>;

/** A sheet has no trace of what is being looked for. */
export class NothingFound extends InputError {}

/** Hears how many bytes of a file are read. A pipe has no size. */
export type OnProgress = (name: string, bytes: number, size: number | undefined) => void;

export interface FileOptions {
  separator?: string;
  /** The file may be a plain list of names, in which a comma or a space separates nothing. */
  mayBeList?: boolean;
  encoding?: string;
  sheet?: string;
  /** The flag that gives `sheet`, where it is not `--sheet`. */
  sheetFlag?: string;
  /** Stops where several sheets would do, rather than take the first. */
  asksForSheet?: boolean;
  onProgress?: OnProgress;
}

/** What a format's reader is given. */
export interface Reading extends FileOptions {
  warn: Warn;
  /** Has something closed once the file is read, or refused. */
  onEnd(close: () => void): void;
}

/** A sheet whose rows are now only those below its header. */
export interface Table extends Sheet {
  /** Empty where the file has none. */
  header: string[];
  /** The first rows that hold anything. `batches` yields them too. */
  sample: Row[];
  width: number;
}

export type Warn = (message: string) => void;

/** A cell without its padding, and without the marks that keep a spreadsheet from reformatting it. */
export function cellAt(cells: readonly string[], column: number): string {
  const text = (cells[column] ?? '').trim();
  // East Asian keyboards type full-width digits.
  if (text >= '\uff0b' && /^[\uff0b-\uff19]+$/.test(text)) return text.normalize('NFKC');
  return text[0] === '=' || text[0] === "'" ? text.replace(/^="(.*)"$|^'(?=[-+]?\d)/, '$1') : text;
}

export function isBlank({ cells }: Row): boolean {
  return cells.every((cell) => cell.trim() === '');
}

/** The cells of the sample that hold anything in this column. */
export function sampleOf(table: Table, column: number): string[] {
  return table.sample.map(({ cells }) => cellAt(cells, column)).filter(Boolean);
}

export function labelOf({ header }: Table, column: number): string {
  return header[column] ? quoted(header[column]) : `column ${column + 1}`;
}

export function describeColumns(table: Table): string {
  const names = table.header.length > 0 ? table.header : table.sample[0]!.cells;
  const shown = names.slice(0, 40).map((name, index) => `${index + 1} ${quoted(name)}`);
  const lead = table.header.length > 0 ? 'The columns are' : 'There is no header, and the first row is';
  return `${lead} ${shown.join(', ')}${names.length > shown.length ? ', …' : ''}`;
}

/** The column that a flag names, by its header or by its number. */
export function columnNamed(table: Table, name: string, flag: string): number {
  for (const form of [cleanText, folded]) {
    const matches = table.header.flatMap((header, column) => (form(header) === form(name) ? [column] : []));
    if (matches.length === 1) return matches[0]!;
    if (matches.length > 1) {
      const numbers = matches.map((column) => column + 1).join(' and ');
      throw new InputError(`${table.name}: ${flag}: columns ${numbers} are called ${quoted(name)}: give a number`);
    }
  }
  if (/^[1-9]\d*$/.test(name) && Number(name) <= table.width) return Number(name) - 1;
  const hint = suggestion(name, table.header);
  throw new InputError(`${table.name}: ${flag}: no column ${quoted(name)}${hint}\n${describeColumns(table)}`);
}

/** The first column whose whole name matches, trying the patterns in turn. */
export function columnLike({ header }: Table, patterns: readonly RegExp[]): number | undefined {
  const names = header.map(folded);
  return patterns.map((pattern) => names.findIndex((name) => pattern.test(name))).find((column) => column >= 0);
}
