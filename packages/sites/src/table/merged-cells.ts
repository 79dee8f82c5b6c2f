import type { Row } from './table.ts';

/** The first column of a merged range that spans several rows. */
interface Merge {
  column: number;
  top: number;
  bottom: number;
  text?: string;
}

const MERGE = /mergeCell\s[^<>]{0,100}?ref=["']([A-Z]{1,3})(\d+):[A-Z]{1,3}(\d+)["']/g;
const LONGEST_MERGE = 200;

/** 0 for A1, 27 for AB5. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) > 64; at++) column = column * 26 + reference.charCodeAt(at) - 64;
  return column - 1;
}

/**
 * A function that copies a merged cell into each of its rows, which it must be given in order. A sheet lists its
 * merges after its rows, so they are found in a pass of their own, by a search that is far faster than parsing.
 */
export async function mergeFiller(sheetXml: AsyncIterable<Buffer>): Promise<(row: Row) => void> {
  const waiting: Merge[] = [];
  let rest = '';
  for await (const chunk of sheetXml) {
    const text = rest + chunk.toString('latin1');
    let end = 0;
    for (const { 0: match, 1: letters, 2: top, 3: bottom, index } of text.matchAll(MERGE)) {
      if (top !== bottom) waiting.push({ column: columnOf(letters!), top: Number(top), bottom: Number(bottom) });
      end = index + match.length;
    }
    rest = text.slice(Math.max(end, text.length - LONGEST_MERGE));
  }
  waiting.sort((a, b) => b.top - a.top);

  const open = new Map<number, Merge>();
  return ({ line, cells }) => {
    while (waiting.length > 0 && waiting.at(-1)!.top <= line) {
      const merge = waiting.pop()!;
      open.set(merge.column, { ...merge, text: merge.top === line ? cells[merge.column] : '' });
    }
    for (const { column, bottom } of open.values()) if (bottom < line) open.delete(column);
    // A row with nothing of its own is the lower half of a tall row, and must not count twice.
    if (open.size === 0 || !cells.some((cell, column) => cell && !open.has(column))) return;
    for (const { column, text = '' } of open.values()) {
      while (cells.length < column) cells.push('');
      cells[column] = text;
    }
  };
}
