import { createReadStream, statSync } from 'node:fs';
import { checkLimit, InputError, quoted, suggestion } from '@faircell/model';
import { folded } from '../words.ts';
import { checked } from './bytes.ts';
import { FORMATS, sheetsOf } from './kinds.ts';
import { peek } from './peek.ts';
import { type FileOptions, NothingFound, type Sheet, type Sheets, type Warn } from './table.ts';

/**
 * What `use` makes of a file. Where it has several sheets, layers, lists or files, the first one that `prepare`
 * accepts is taken. The path `-` is standard input.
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
  const closers: (() => void)[] = [() => stream.destroy()];
  try {
    // The first read tells, in plain words, of a file that is missing.
    const { all } = await peek(checked(name, stream), 1, (chunk) => chunk.length);
    const stats = isStdin ? undefined : statSync(path);
    checkLimit('tableBytes', stats?.size ?? 0, name);
    const reading = { ...options, warn, onEnd: (close: () => void) => closers.push(close) };
    const sheets = await sheetsOf(name, stats?.isFile() ? path : undefined, all, reading);
    const { sheet, prepared } = await choose(name, sheets, options, warn, prepare);
    const result = await use(prepared);
    for (const remark of sheet.remarks?.() ?? []) warn(`${sheet.name}: ${remark}`);
    return result;
  } finally {
    for (const close of closers) close();
  }
}

async function choose<Prepared>(
  name: string,
  sheets: Sheets,
  { sheet: wanted, sheetFlag = '--sheet', asksForSheet }: FileOptions,
  warn: Warn,
  prepare: (sheet: Sheet) => Promise<Prepared>,
): Promise<{ sheet: Sheet; prepared: Prepared }> {
  const isChosen = wanted !== undefined && !sheets.has('');
  const titles = isChosen ? [titleNamed(name, sheets, wanted, sheetFlag)] : [...sheets.keys()];
  const attempt = async (title: string): Promise<{ sheet: Sheet; prepared: Prepared }> => {
    const sheet = await sheets.get(title)!();
    return { sheet, prepared: await prepare(sheet) };
  };
  const refusals: string[] = [];
  for (const title of titles) {
    const outcome = await attempt(title).catch((error: unknown) => {
      // Only a sheet that holds something else is passed over: an ambiguous one must be settled.
      if (!(error instanceof NothingFound)) throw error;
      refusals.push(error.message);
    });
    if (!outcome) continue;
    const others = titles.slice(refusals.length + 1);
    const rivals = asksForSheet ? await notPassedOver(others, attempt) : [];
    if (rivals.length > 0) {
      throw new InputError(`${name}: choose among ${[title, ...rivals].map(quoted).join(', ')} with ${sheetFlag}`);
    }
    if (others.length > 0) {
      warn(`${name}: read ${quoted(title)} and not ${others.map(quoted).join(', ')}: see ${sheetFlag}`);
    }
    return outcome;
  }
  throw new InputError(refusals.join('\n') || `${name}: holds no ${FORMATS} with rows: save it as CSV or xlsx`);
}

async function notPassedOver(titles: string[], attempt: (title: string) => Promise<unknown>): Promise<string[]> {
  const found: string[] = [];
  for (const title of titles) {
    const outcome = await attempt(title).catch((error: unknown) => error);
    if (!(outcome instanceof NothingFound)) found.push(title);
  }
  return found;
}

/** A file in a zip may be named without its folder, and without its extension too. */
function titleNamed(path: string, sheets: Sheets, name: string, flag: string): string {
  if (sheets.has(name)) return name;
  const titles = [...sheets.keys()];
  for (const dropped of [/^/, /^.*\//, /^.*\/|\.\w+$/g]) {
    const matches = titles.filter((title) => folded(title.replace(dropped, '')) === folded(name));
    if (matches.length === 1) return matches[0]!;
  }
  const hint = suggestion(name, titles) || `; it has ${titles.map(quoted).join(', ')}`;
  throw new InputError(`${path}: ${flag}: no sheet ${quoted(name)}${hint}`);
}
