import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  causeOf,
  check,
  field,
  InputError,
  inlineDocument,
  type LoadRow,
  type TraceRow,
  type TrackingRow,
} from '@faircell/model';
import { parse } from 'csv-parse/sync';
import { z } from 'zod';

const { number } = field;

export function readTrace(folder: string): TraceRow[] {
  const row = z.object({ timeMs: number, round: number, loadError: number, bytes: number.optional() });
  return readRows(join(folder, 'trace.csv'), row);
}

/** Empty for a run of the first release. */
export function readTracking(folder: string): TrackingRow[] {
  const path = join(folder, 'tracking.csv');
  const shares = { misplaced: number, unserved: number, evenMisplaced: number, overload: number.optional() };
  return existsSync(path) ? readRows(path, z.object({ timeMs: number, durationMs: number, ...shares })) : [];
}

/** Empty for a run of the first release. */
export function readLoads(folder: string, stationIds: readonly string[]): LoadRow[] {
  const path = join(folder, 'loads.csv');
  if (!existsSync(path)) return [];
  const row = z.object({ timeMs: number, station: field.text, load: number, servedLoad: number, optimalLoad: number });
  const known = new Set(stationIds);
  // An id that a spreadsheet would run as a formula is written with a leading apostrophe.
  return readRows(path, row).map((row) => (known.has(row.station) ? row : { ...row, station: row.station.slice(1) }));
}

function readRows<Row extends z.ZodType>(path: string, row: Row): z.output<Row>[] {
  let rows: Record<string, string | undefined>[];
  try {
    rows = parse(readFileSync(path), { columns: true, bom: true, trim: true, skip_empty_lines: true });
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${causeOf(error)}`);
  }
  for (const cells of rows) for (const name in cells) cells[name] ||= undefined;
  return check(z.array(row), inlineDocument(rows, path));
}
