import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';

/** A CSV file's rows, by column name. */
export const readCsv = (...path) => parse(readFileSync(join(...path)), { columns: true });
