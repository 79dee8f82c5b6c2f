import { join } from 'node:path';
import { type SweepSummary, writeWhole } from '@faircell/model';
import { curvesOf, keepsCurves } from './curves.ts';
import type { Sweep } from './sweep.ts';
import { runsCsv, summariseCell, summaryCsv } from './tables.ts';

/** Writes runs.csv, summary.csv and summary.json from the runs that have finished. */
export function saveTables({ plan, folder, runs, finished }: Sweep): SweepSummary {
  const { parameters, titles, seeds, real, origin } = plan;
  const cells = plan.cells.map(({ values }, at) => ({
    values,
    planned: seeds.length,
    runs: seeds.flatMap((seed, turn) => {
      const entry = finished.get(runs[turn * plan.cells.length + at]!.key);
      return entry ? [{ ...entry, seed }] : [];
    }),
  }));
  const summaries = cells.map((cell) => ({
    ...summariseCell(cell),
    curves: keepsCurves(plan) ? curvesOf(cell.runs) : undefined,
  }));
  const isStill = plan.cells.every((cell) => cell.isStill);
  const summary: SweepSummary = { version: 1, ...origin, real, isStill, parameters, titles, cells: summaries };
  writeWhole(join(folder, 'runs.csv'), runsCsv(parameters, cells));
  writeWhole(join(folder, 'summary.csv'), summaryCsv(parameters, summary.cells));
  writeWhole(join(folder, 'summary.json'), `${JSON.stringify(summary)}\n`);
  return summary;
}
