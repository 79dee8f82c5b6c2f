import { counted } from './words.ts';

export type Fate = 'kept' | 'merged' | 'filtered' | 'skipped' | 'changed';

/** Rows that met one fate for one reason. */
export interface Entry {
  fate: Fate;
  reason: string;
  count: number;
  /** Runs of line numbers, each as its first and last. Cut off after `MOST_RUNS`. */
  lines: [number, number][];
  example?: string;
}

/** What became of a file's rows. Each has one fate; `changed` rows are among the kept ones too. */
export interface Ledger {
  entries: Entry[];
  record(fate: Fate, reason: string, line: number, example?: () => string): void;
}

const MOST_RUNS = 50_000;
const RUNS_SHOWN = { routine: 4, toCheck: 20 };
const ORDER: Fate[] = ['kept', 'merged', 'filtered', 'skipped', 'changed'];

export function newLedger(): Ledger {
  const entries: Entry[] = [];
  return {
    entries,
    record(fate, reason, line, example) {
      let entry = entries.find((candidate) => candidate.fate === fate && candidate.reason === reason);
      if (!entry) {
        entry = { fate, reason, count: 0, lines: [], example: example?.() };
        entries.push(entry);
        entries.sort((a, b) => ORDER.indexOf(a.fate) - ORDER.indexOf(b.fate));
      }
      entry.count++;
      const run = entry.lines.at(-1);
      if (run?.[1] === line - 1) run[1] = line;
      else if (entry.lines.length < MOST_RUNS) entry.lines.push([line, line]);
    },
  };
}

export function rowsRead(entries: readonly Entry[]): number {
  return entries.reduce((sum, { fate, count }) => sum + (fate === 'changed' ? 0 : count), 0);
}

/** `lines 4, 9-12 and 30 more`. */
export function describeLines({ fate, count, lines }: Entry, unit: string): string {
  const shown = lines.slice(0, fate === 'filtered' || fate === 'merged' ? RUNS_SHOWN.routine : RUNS_SHOWN.toCheck);
  const more = count - shown.reduce((sum, [first, last]) => sum + last - first + 1, 0);
  const runs = shown.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(', ');
  return `${unit}${count > 1 ? 's' : ''} ${runs}${more > 0 ? ` and ${more.toLocaleString('en-US')} more` : ''}`;
}

export function describeEntries(entries: readonly Entry[], unit: string): string[] {
  const lines = entries.map((entry) => {
    const { fate, reason, count, example } = entry;
    const where =
      fate === 'kept' ? '' : ` (${describeLines(entry, unit)}${example ? `; the first has ${example}` : ''})`;
    return `${count.toLocaleString('en-US').padStart(11)} ${fate}: ${reason}${where}`;
  });
  return [`  ${counted(rowsRead(entries), 'row')} read`, ...lines];
}
