import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf, EnvironmentError, SWEEP_JOURNAL, writeWhole } from '@faircell/model';
import { z } from 'zod';
import type { RunRecord } from './record.ts';

const entrySchema = z.object({
  key: z.string(),
  inputs: z.string().optional(),
  outcome: z.string(),
  measures: z.record(z.string(), z.number().nullable()),
  curve: z.array(z.tuple([z.number(), z.number(), z.number(), z.number()])).optional(),
  folder: z.string().optional(),
});

/** A run that has finished. */
export interface Entry extends RunRecord {
  key: string;
  /** The name of its stored inputs. The first release kept none. */
  inputs?: string;
}

/** The runs that have finished in this folder, by key. A line that a crash cut short counts as a run not done. */
export function readJournal(folder: string): Map<string, Entry> {
  const path = join(folder, SWEEP_JOURNAL);
  const entries = new Map<string, Entry>();
  for (const line of existsSync(path) ? readFileSync(path, 'utf8').split('\n') : []) {
    try {
      const entry = entrySchema.parse(JSON.parse(line));
      entries.set(entry.key, entry);
    } catch {
      // It is run again.
    }
  }
  return entries;
}

/** Without an entry, this only ends a line that may have been cut short. */
export function appendToJournal(folder: string, entry?: Entry): void {
  const path = join(folder, SWEEP_JOURNAL);
  try {
    const isCutShort = !entry && existsSync(path) && /[^\n]/.test(readFileSync(path, 'utf8').slice(-1));
    appendFileSync(path, entry ? lineOf(entry) : isCutShort ? '\n' : '');
  } catch (error) {
    throw new EnvironmentError(`cannot write ${path}: ${causeOf(error)}`);
  }
}

export function rewriteJournal(folder: string, entries: Iterable<Entry>): void {
  writeWhole(join(folder, SWEEP_JOURNAL), Array.from(entries, lineOf).join(''));
}

function lineOf(entry: Entry): string {
  return `${JSON.stringify(entry)}\n`;
}
