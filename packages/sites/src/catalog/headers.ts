import { oneOf, TIME_WORDS } from '../meanings.ts';
import type { ImportOptions } from '../options.ts';
import { cellAt, type Row } from '../table/table.ts';
import { folded, wordsOf } from '../words.ts';

const FILE = /^(?:file|content|video|movie|object|item)(?:id|name)?$/;
const RESOURCE =
  /^(?:(?:obj|page|article|track|song|clip|film|asset|resource)(?:id|name|title)?|(?:request|cs)?(?:ur[il]|path)(?:stem)?|(?:cache)?key)$/;
export const ID_IN_TABLES = [FILE, /^(?:id|name|title|url|path|fichier|datei)$/, RESOURCE];
/** In a log, a bare id or name may be the request's or the user's. */
export const ID_IN_LOGS = [FILE, RESOURCE, /^(?:title|titel|titre|fichier|datei)$/, /^name$/, /^id$/];

export const PLAIN_COUNTS = [
  /^(?:num|n|total)?(?:requests?|views?|hits|downloads|plays)(?:count)?$/,
  /^(?:counts?|popularity|weight|frequency|share|anzahl|requetes|vues)$/,
];
export const COUNT_WORDS =
  oneOf(`requests reqs views pageviews hits downloads plays playcount streams listens visits accesses cnt
  freq frequency popularity probability abrufe aufrufe zugriffe anfragen requetes vues visites telechargements vistas visitas
  visualizaciones reproducciones descargas solicitudes peticiones visualizacoes acessos visualizzazioni richieste weergaven
  wyswietlenia просмотры запросы`);
/** Numbers that describe one request. A log has them; other numbers could be counts. */
export const REQUEST_DETAILS = oneOf('size bytes length status port user client rating latency ttl');

export function isHeader(cells: string[], { popularityId, popularityCount }: ImportOptions): boolean {
  const names = cells.map(folded);
  const has = (patterns: RegExp[]): boolean => names.some((name) => patterns.some((pattern) => pattern.test(name)));
  const isGiven = (flag: string | undefined): boolean => !!flag && !/^\d+$/.test(flag) && names.includes(folded(flag));
  const hasOther = has([...PLAIN_COUNTS, COUNT_WORDS, REQUEST_DETAILS, TIME_WORDS]);
  return isGiven(popularityId) || isGiven(popularityCount) || (has(ID_IN_TABLES) && hasOther);
}

/** The first row of a log may be a request. A header names a file column, or has a word above a column of numbers. */
export function mayBeHeader(cells: string[], below: readonly Row[]): boolean {
  const startsWithDigit = (cell: string): boolean => /^\W?\d/.test(cell);
  return cells.some((_, column) => {
    const name = cellAt(cells, column);
    const values = below.map((row) => cellAt(row.cells, column));
    // A name that recurs is a file's, unless it is as rare as the headers of logs that were joined.
    if (values.filter((value) => value === name).length > values.length / 500) return false;
    if (ID_IN_LOGS.some((pattern) => pattern.test(folded(name))) && !name.startsWith('/')) return true;
    return (
      wordsOf(name).length > 0 && !startsWithDigit(name) && values.filter(startsWithDigit).length > 0.8 * values.length
    );
  });
}
