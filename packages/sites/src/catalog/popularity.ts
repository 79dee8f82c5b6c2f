import { checkLimit, cleanText, InputError, PAPER_SETTING, quoted } from '@faircell/model';
import { type Account, accountOf, eachRow } from '../account.ts';
import { describeLines, type Ledger, newLedger } from '../ledger.ts';
import { isTotal, withoutPercent } from '../meanings.ts';
import { numberReader } from '../numbers.ts';
import type { Settings } from '../options.ts';
import { WHOLE_LINES } from '../table/delimited.ts';
import { withSheet } from '../table/open.ts';
import { cellAt, labelOf, type Row, type Warn } from '../table/table.ts';
import { counted, formatShare } from '../words.ts';
import { findColumns, type PopularityColumns, REQUEST_LINE, unsettled } from './columns.ts';
import { Tally } from './tally.ts';

export interface Popularity {
  /** Each file with its requests, most requested first. */
  counts: [file: string, requests: number][];
  account: Account;
}

/** With fewer rows to a file than this, a table is a list of files and no log of requests. */
const LEAST_ROWS_PER_FILE = 1.1;
const UNUSABLE = 'no usable count';
const TOTAL = 'the total of the rows above';

/** The catalog from a table of counts, a ranking or a request log. */
export function readPopularity(path: string, settings: Settings, warn: Warn): Promise<Popularity> {
  const { encoding, onProgress, popularityId, popularitySheet: sheet } = settings;
  const separator = popularityId === 'line' ? WHOLE_LINES : undefined;
  return withSheet(
    path,
    { encoding, onProgress, separator, mayBeList: true, sheet, sheetFlag: '--popularity-sheet' },
    warn,
    async (opened) => {
      const columns = await findColumns(opened, settings, warn);
      checkSample(columns, settings, warn);
      return columns;
    },
    (columns) => collect(columns, settings, warn),
  );
}

/** What the first rows already show to be wrong, before minutes are spent on the rest. */
function checkSample({ table, id, measure }: PopularityColumns, { zipf }: Settings, warn: Warn): void {
  const names = new Set(table.sample.map(({ cells }) => cleanText(cellAt(cells, id))));
  const isShortList = table.sample.length < 100 && names.size === table.sample.length;
  if (measure.kind === 'rows' && measure.isGuess && isShortList) throw unsettled(table, id);
  if (zipf !== undefined && measure.kind !== 'ranks') {
    throw new InputError(`${table.name} gives each file its requests: give --popularity or --zipf, not both`);
  }
  const widths = new Set(table.sample.filter((row) => !isComment(row)).map(({ cells }) => cells.length));
  if (table.header.length === 0 && widths.size > 1) {
    warn(`${table.name}: the rows differ in length, so ${labelOf(table, id)} may not hold the whole name in each`);
  }
}

async function collect(columns: PopularityColumns, settings: Settings, warn: Warn): Promise<Popularity> {
  const { table, id, measure } = columns;
  const ledger = newLedger();
  const tally = await tallyOf(columns, settings, ledger);
  const used = measure.kind === 'rows' ? [id] : [id, measure.column];
  const taken = { file: labelOf(table, id), requests: describeMeasure(columns, settings) };
  const account = accountOf(table, taken, used, ledger);

  const total = tally.total();
  if (measure.kind === 'rows' && total < LEAST_ROWS_PER_FILE * tally.files.length) {
    if (measure.isGuess) throw unsettled(table, id);
    warn(`${table.name}: hardly any file in ${taken.file} is requested twice: check --popularity-id`);
  }
  if (measure.kind === 'counts' && measure.isGuess) {
    warn(`${table.name} has no header, and ${taken.requests} is taken for the requests: see --popularity-count`);
  }
  const unusable = ledger.entries.find(({ reason }) => reason === UNUSABLE);
  if (unusable) warn(`${table.name}: left out ${describeLines(unusable, table.unit)}, with ${UNUSABLE}`);

  const counts = tally.top(settings.files ?? tally.files.length);
  account.columns.catalog = counted(counts.length, 'file');
  if (counts.length < tally.files.length) {
    const dropped = formatShare(1 - counts.reduce((sum, [, requests]) => sum + requests, 0) / total);
    const others = counted(tally.files.length - counts.length, 'file');
    account.columns.catalog += `, the most popular of ${tally.files.length.toLocaleString('en-US')}`;
    warn(`${table.name}: --files drops ${others} with ${dropped} of the requests, which hit ratios will not count`);
  }
  return { counts, account };
}

function describeMeasure(
  { table, measure }: PopularityColumns,
  { zipf = PAPER_SETTING.catalog.zipf }: Settings,
): string {
  if (measure.kind === 'rows') return 'one for each row';
  const label = labelOf(table, measure.column);
  return measure.kind === 'counts'
    ? label
    : `by Zipf's law with exponent ${zipf} (see --zipf), from the ranks in ${label}`;
}

async function tallyOf(columns: PopularityColumns, settings: Settings, ledger: Ledger): Promise<Tally> {
  const { table, id, hasRequestLines, measure } = columns;
  const { decimal, zipf = PAPER_SETTING.catalog.zipf } = settings;
  const numberIn = numberReader(table, measure.kind === 'rows' ? [] : [measure.column], decimal);
  const tally = new Tally();
  const add = (file: string, requests: number): boolean => {
    if (!tally.add(file, requests)) return false;
    checkLimit('files', tally.files.length, table.name, 'check --popularity-id');
    return true;
  };
  await eachRow(table, ledger, undefined, (row) => {
    const { cells, line } = row;
    if (isComment(row)) return ledger.record('skipped', 'a comment', line);
    const file = hasRequestLines ? REQUEST_LINE.exec(cellAt(cells, id))?.[1] : cellAt(cells, id);
    if (!file || file === '-' || (file > '~' && !cleanText(file))) return ledger.record('skipped', 'no file', line);
    if (measure.kind === 'rows') {
      if (id !== 0 && isTotal(cellAt(cells, 0))) return ledger.record('skipped', TOTAL, line);
      add(file, 1);
      return ledger.record('kept', 'requests', line);
    }
    const cell = cellAt(cells, measure.column);
    const number = numberIn(withoutPercent(cell));
    if (number === 0 && measure.kind === 'ranks') throw new InputError(`${table.name}:${line}: ranks start at 1`);
    if (number === 0) return ledger.record('skipped', 'no requests', line);
    if (!(number > 0 && number < 1e100)) return ledger.record('skipped', UNUSABLE, line, () => quoted(cell));
    // A spreadsheet's last row would become the most popular file.
    if (isTotal(file) && Math.abs(number / tally.total() - 1) <= 0.01) {
      return ledger.record('skipped', TOTAL, line);
    }
    if (add(file, measure.kind === 'ranks' ? number ** -zipf : number)) return ledger.record('kept', 'files', line);
    if (measure.kind === 'ranks' || measure.isGuess) throw unsettled(table, id);
    ledger.record('merged', 'added to an earlier row of the same file', line);
  });
  return tally;
}

/** `# rotated at noon` or `#Version: 1.0`, but not a hashtag. */
function isComment({ cells: [first] }: Row): boolean {
  return first?.[0] === '#' && /^#+(?:[\w-]+:)?(?: |$)/.test(first);
}
