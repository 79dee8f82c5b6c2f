const QUOTE = '"';

/**
 * Hands on the cells of each whole record in delimited text, and gives where the unfinished rest starts.
 *
 * A quote counts only at the start of a cell, since seconds of arc are written with a bare one. A test holds this to
 * csv-parse, which is too slow for request logs.
 */
export function splitRecords(
  text: string,
  separator: string,
  take: (cells: string[], spansLines: boolean) => void,
): number {
  const isPadding = (character: string | undefined): boolean =>
    separator !== '\t' && separator !== ' ' && (character === ' ' || character === '\t');
  let recordStart = 0;
  let firstLineEnd = text.indexOf('\n');
  let lineEnd = firstLineEnd;
  let nextSeparator = -1;
  let cells: string[] = [];
  for (let at = 0; lineEnd >= 0; ) {
    while (isPadding(text[at])) at++;
    let inQuotes: string | undefined;
    if (text[at] === QUOTE) {
      const close = closingQuote(text, at);
      if (close > lineEnd) lineEnd = text.indexOf('\n', close);
      if (close < 0 || lineEnd < 0) break;
      inQuotes = text.slice(at + 1, close);
      if (inQuotes.includes(QUOTE)) inQuotes = inQuotes.replaceAll('""', QUOTE);
      at = close + 1;
    }
    if (nextSeparator < at) nextSeparator = text.indexOf(separator, at);
    if (nextSeparator < 0) nextSeparator = text.length;
    const end = Math.min(nextSeparator, lineEnd);
    const bare = text.slice(at, end);
    // Runs of spaces are one separator.
    if (inQuotes !== undefined) cells.push(bare.trim() ? `"${inQuotes}"${bare}` : inQuotes);
    else if (bare || separator !== ' ') cells.push(bare);
    at = end + 1;
    if (end < lineEnd) continue;
    take(cells, lineEnd > firstLineEnd);
    cells = [];
    recordStart = at;
    firstLineEnd = text.indexOf('\n', at);
    lineEnd = firstLineEnd;
  }
  return recordStart;
}

/** The first quote after the opening one that is not doubled, or -1. */
function closingQuote(text: string, opening: number): number {
  let at = text.indexOf(QUOTE, opening + 1);
  while (at >= 0 && text[at + 1] === QUOTE) at = text.indexOf(QUOTE, at + 2);
  return at;
}
