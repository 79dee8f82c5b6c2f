import { csvLine, cutOffCount, isCutOff, type SweepCell } from '@faircell/model';
import { estimate } from '../statistics.ts';
import { needsNoConvergence, type RunRecord } from './record.ts';

/** One combination of values, with those of its runs that have finished. */
export interface CellRuns {
  values: string[];
  planned: number;
  runs: (RunRecord & { seed: number })[];
}

const hasConverged = ({ outcome }: RunRecord): boolean => outcome === 'converged';

/** A run that did not converge has no time to converge: it is counted, and stays out of the means of such measures. */
export function summariseCell({ values, planned, runs }: CellRuns): SweepCell {
  const converged = runs.filter(hasConverged);
  const failures: SweepCell['failures'] = {};
  for (const { outcome } of runs) {
    if (outcome !== 'converged' && outcome !== 'cut-off') failures[outcome] = (failures[outcome] ?? 0) + 1;
  }
  const cutOff = runs.filter(({ outcome }) => isCutOff(outcome));
  const rounds = cutOff.reduce((most, { measures }) => Math.max(most, measures.rounds ?? 0), 0);
  const measures = measureNames(runs).flatMap((name) => {
    // A tier that drew no station in some run had no share there.
    const absent = name.includes('.tier.') ? 0 : [];
    const measured = (needsNoConvergence(name) ? runs : converged).flatMap((run) => run.measures[name] ?? absent);
    return measured.length > 0 ? [[name, estimate(measured)]] : [];
  });
  return {
    values,
    planned,
    runs: runs.length,
    converged: converged.length,
    failures,
    cutOff: cutOff.length > 0 ? { runs: cutOff.length, rounds, loadError: worstLoadErrorOf(cutOff) } : undefined,
    worstLoadError: worstLoadErrorOf(runs),
    measures: Object.fromEntries(measures),
  };
}

/** JSON has no infinity, so an error that is not finite is null. */
function worstLoadErrorOf(runs: readonly RunRecord[]): number | null {
  const worst = runs.reduce((most, { measures }) => Math.max(most, measures.loadError ?? Number.POSITIVE_INFINITY), 0);
  return runs.length > 0 && Number.isFinite(worst) ? worst : null;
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
  const rows = cells.map((cell) => [
    ...cell.values.map(csvValue),
    cell.runs,
    cell.converged,
    cell.runs - cell.converged,
    cell.worstLoadError,
    ...names.flatMap((name) => [cell.measures[name]?.mean, cell.measures[name]?.ci95]),
    cutOffCount(cell),
  ]);
  const head = [
    ...parameters,
    'runs',
    'converged',
    'notConverged',
    'worstLoadError',
    ...names.flatMap((name) => [`${name}.mean`, `${name}.ci95`]),
    'cutOff',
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
