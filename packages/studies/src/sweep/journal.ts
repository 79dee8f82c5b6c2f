import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf, EnvironmentError, SWEEP_JOURNAL } from '@faircell/model';
import { z } from 'zod';
import type { RunRecord } from './record.ts';

const entrySchema = z.object({
  key: z.string(),
  outcome: z.string(),
  measures: z.record(z.string(), z.number().nullable()),
  folder: z.string().optional(),
});

/** The runs that have finished in this folder, by key. A line that a crash cut short counts as a run not done. */
export function readJournal(folder: string): Map<string, RunRecord> {
  const path = join(folder, SWEEP_JOURNAL);
  const records = new Map<string, RunRecord>();
  for (const line of existsSync(path) ? readFileSync(path, 'utf8').split('\n') : []) {
    try {
      const { key, ...record } = entrySchema.parse(JSON.parse(line));
      records.set(key, record);
    } catch {
      // It is run again.
    }
  }
  return records;
}

/** Without an entry, this only ends a line that may have been cut short. */
export function appendToJournal(folder: string, entry?: RunRecord & { key: string }): void {
  const path = join(folder, SWEEP_JOURNAL);
  try {
    const text = entry
      ? `${JSON.stringify(entry)}\n`
      : existsSync(path) && /[^\n]$/.test(readFileSync(path, 'utf8').slice(-1))
        ? '\n'
        : '';
    appendFileSync(path, text);
  } catch (error) {
    throw new EnvironmentError(`cannot write ${path}: ${causeOf(error)}`);
  }
}
