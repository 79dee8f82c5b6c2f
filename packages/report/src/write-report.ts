import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError, SWEEP_JOURNAL, sweepSummarySchema, writeWhole } from '@faircell/model';
import { ChartFolder } from './charts/save.ts';
import { page } from './html.ts';
import { readJson } from './read-json.ts';
import { readRun } from './run/read-run.ts';
import { runReport } from './run/run-report.ts';
import { sweepReport } from './sweep/sweep-report.ts';

export interface ReportFiles {
  page: string;
  /** The folder with each chart's files. */
  charts: string;
  warnings: string[];
}

/** Turns a run's or a sweep's folder, or a file in it, into one HTML page. */
export async function writeReport(source: string, { out, pdf }: { out?: string; pdf: boolean }): Promise<ReportFiles> {
  if (!existsSync(source)) throw new InputError(`cannot read ${source}: no such file or folder`);
  const folder = statSync(source).isDirectory() ? source : dirname(source);
  const has = (name: string): boolean => existsSync(join(folder, name));
  if (has(SWEEP_JOURNAL) && !has('summary.json')) {
    throw new InputError(`${folder}: the sweep has no summary yet: let it end, or give its command again to resume it`);
  }
  if (!has('summary.json') && !has('result.json')) {
    const cause = has('settings.json')
      ? 'the run has not ended, so there is no result.json yet'
      : "not a run's or a sweep's folder: it has no result.json and no summary.json";
    throw new InputError(`${folder}: ${cause}`);
  }
  const files = out
    ? { page: out, charts: `${out.replace(/\.html?$/i, '')}-charts` }
    : { page: join(folder, 'report.html'), charts: join(folder, 'charts') };
  const charts = new ChartFolder(files.charts, pdf);
  const [kind, body] = has('summary.json')
    ? ['sweep', await sweepReport(readJson(join(folder, 'summary.json'), sweepSummarySchema), charts)]
    : ['run', await runReport(readRun(folder), charts)];
  writeWhole(files.page, page(`faircell ${kind}: ${basename(realpathSync(folder))}`, body));
  return { ...files, warnings: charts.warnings };
}
