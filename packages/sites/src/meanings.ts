import { parseCellNumber } from './numbers.ts';
import { isMostly } from './position/sources.ts';
import { labelOf, sampleOf, type Table } from './table/table.ts';
import { folded, wordsOf } from './words.ts';

// What a column's header and values say about it. Numbers alone say nothing: ids, ranks, sizes and times are numbers too.

/** Matches one whole word of a list. */
export function oneOf(words: string): RegExp {
  return new RegExp(`^(?:${words.trim().split(/\s+/).join('|')})$`, 'u');
}

export const TIME_WORDS =
  oneOf(`time times timestamp ts datetime date day hour hr epoch unixtime zeit zeitstempel uhrzeit datum
  stunde heure horodatage fecha hora`);
const ID_WORDS = oneOf('id ids fid gid uid objectid index idx key code no nr');
const RANK_WORDS = oneOf('rank ranking rang platz position pos puesto classement');
/** Beside the name of an amount, these make it something else: `view time`, `traffic class`, `requests per user`. */
const QUALIFIERS = oneOf(`duration size length rate ratio avg average mean median per change growth density class type
  category level score rating first last year error`);

export function hasWord({ header }: Table, column: number, words: RegExp): boolean {
  return wordsOf(header[column] ?? '').some((word) => words.test(word));
}

/** The columns that hold anything in the first rows. */
export function filledColumns(table: Table): number[] {
  return [...Array(table.width).keys()].filter((column) => sampleOf(table, column).length > 0);
}

export function withoutPercent(cell: string): string {
  return cell.endsWith('%') ? cell.slice(0, -1).trim() : cell;
}

export function isNumber(cell: string): boolean {
  return !Number.isNaN(parseCellNumber(withoutPercent(cell), () => '.'));
}

/** In place of a column, a flag may say `rows`: each counts once. */
export function meansRows({ header }: Table, flag: string): boolean {
  return folded(flag) === 'rows' && !header.some((name) => folded(name) === 'rows');
}

export function holdsNumbers(table: Table, column: number): boolean {
  const cells = sampleOf(table, column).filter((cell) => !/^(?:#?n\/?a|null|none|nan|-+|\?)$/i.test(cell));
  return isMostly(cells, isNumber);
}

/** By its header, or by holding dates, clock times or Unix times. */
export function isTimeColumn(table: Table, column: number): boolean {
  if (table.header[column]) return hasWord(table, column, TIME_WORDS);
  const time = /^\[?(?:1\d{9}(?:\d{3}){0,3}(?:\.\d+)?$|\d{1,4}([-/.])\w{1,3}\1\d{2,4}|\d\d?:\d\d)/;
  return sampleOf(table, column).every((cell) => time.test(cell));
}

export function isIdColumn(table: Table, column: number): boolean {
  return hasWord(table, column, ID_WORDS);
}

export function isRankColumn(table: Table, column: number): boolean {
  return table.header[column] === '#' || hasWord(table, column, RANK_WORDS);
}

/** Whether its numbers go up by one from 0 or 1, as ranks and row numbers do. */
export function countsUp(table: Table, column: number): boolean {
  const numbers = sampleOf(table, column).map(Number);
  return numbers.length > 1 && numbers[0]! <= 1 && numbers.every((number, row) => number === numbers[0]! + row);
}

/** The columns of numbers whose header has one of these words, and nothing that makes it another quantity. */
export function amountColumns(table: Table, words: RegExp): number[] {
  return filledColumns(table).filter(
    (column) =>
      hasWord(table, column, words) &&
      ![QUALIFIERS, ID_WORDS, RANK_WORDS, /^(?:time|timestamp|date)$/].some((other) => hasWord(table, column, other)) &&
      holdsNumbers(table, column),
  );
}

export function labelsOf(table: Table, columns: readonly number[]): string {
  const labels = columns.slice(0, 6).map((column) => labelOf(table, column));
  return `${labels.join(', ')}${columns.length > labels.length ? ' and more' : ''}`;
}

/** The name of a spreadsheet's last row. */
export function isTotal(name: string): boolean {
  return name.length <= 13 && /^(?:(?:grand )?totals?|sum|summe|gesamt):?$/i.test(name);
}
