import { csvLine, type SweepCell } from '@faircell/model';
import { estimate } from '../statistics.ts';
import type { RunRecord } from './record.ts';

/** One combination of values, with those of its runs that have finished. */
export interface CellRuns {
  values: string[];
  planned: number;
  runs: (RunRecord & { seed: number })[];
}

const hasConverged = ({ outcome }: RunRecord): boolean => outcome === 'converged';

/** A run that did not converge has no time to converge: it is counted, and stays out of every mean. */
export function summariseCell({ values, planned, runs }: CellRuns): SweepCell {
  const converged = runs.filter(hasConverged);
  const failures: SweepCell['failures'] = {};
  for (const { outcome } of runs.filter((run) => !hasConverged(run))) failures[outcome] = (failures[outcome] ?? 0) + 1;
  // JSON has no infinity: a load error that is not finite comes back as null.
  const worst = runs.reduce((most, { measures }) => Math.max(most, measures.loadError ?? Number.POSITIVE_INFINITY), 0);
  const measures = measureNames(converged).flatMap((name) => {
    // A tier that drew no station in some run had no share there.
    const absent = name.includes('.tier.') ? 0 : [];
    const measured = converged.flatMap((run) => run.measures[name] ?? absent);
    return measured.length > 0 ? [[name, estimate(measured)]] : [];
  });
  return {
    values,
    planned,
    runs: runs.length,
    converged: converged.length,
    failures,
    worstLoadError: runs.length > 0 && Number.isFinite(worst) ? worst : null,
    measures: Object.fromEntries(measures),
  };
}

export function runsCsv(parameters: readonly string[], cells: readonly CellRuns[]): string {
  const names = measureNames(cells.flatMap(({ runs }) => runs));
  const rows = cells.flatMap(({ values, runs }) =>
    runs.map((run) => [
      ...values.map(csvValue),
      run.seed,
      hasConverged(run),
      run.outcome,
      ...names.map((name) => run.measures[name]),
      run.folder,
    ]),
  );
  return [[...parameters, 'seed', 'converged', 'outcome', ...names, 'folder'], ...rows].map(csvLine).join('');
}

export function summaryCsv(parameters: readonly string[], cells: readonly SweepCell[]): string {
  const names = measureNames(cells);
  const rows = cells.map(({ values, runs, converged, worstLoadError, measures }) => [
    ...values.map(csvValue),
    runs,
    converged,
    runs - converged,
    worstLoadError,
    ...names.flatMap((name) => [measures[name]?.mean, measures[name]?.ci95]),
  ]);
  const head = [
    ...parameters,
    'runs',
    'converged',
    'notConverged',
    'worstLoadError',
    ...names.flatMap((name) => [`${name}.mean`, `${name}.ci95`]),
  ];
  return [head, ...rows].map(csvLine).join('');
}

/** A negative number must not be guarded as a formula. */
function csvValue(value: string): string | number {
  return /^-[\d.]+$/.test(value) && Number.isFinite(Number(value)) ? Number(value) : value;
}

function measureNames(rows: readonly { measures: object }[]): string[] {
  const names = new Set<string>();
  for (const { measures } of rows) for (const name of Object.keys(measures)) names.add(name);
  return [...names];
}
