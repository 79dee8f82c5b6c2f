/** Users' text with its control characters spelt out, so that it cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export const seconds = (ms: number): string => `${(ms / 1000).toFixed(3)}s`;

/** Seven significant digits, enough to show a load error of 1e-6. */
export function formatLoad(load: number): string {
  return load === 0 ? '0' : load.toPrecision(7);
}

/** Aligned columns: the first to the left, the others to the right. */
export function table(rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const align = (cell: string, column: number): string =>
    column ? cell.padStart(widths[column]!) : cell.padEnd(widths[0]!);
  return cells.map((row) => row.map(align).join('  ').trimEnd()).join('\n');
}
