import { csvLine, type Policy } from '@faircell/model';
import { POLICIES } from '@faircell/solver';
import { type Estimate, estimate } from '../statistics.ts';
import type { PaperPoint } from './experiments.ts';
import type { Measures, Metric } from './measure.ts';

export interface FigureRow extends PaperPoint, Estimate {
  policy: Policy;
  metric: Metric;
}

const METRICS: Record<PaperPoint['scenario'], Metric[]> = {
  'single-tier': ['min', 'max'],
  'two-tier': ['min', 'max', 'large'],
};

export function figureRows(point: PaperPoint, runs: readonly Measures[]): FigureRow[] {
  return rowsOf(point, POLICIES, (policy, metric) => runs.map((run) => run[policy][metric]));
}

/** `fair` less each baseline on the same network. Pairing resolves gaps that the figures' own intervals hide. */
export function differenceRows(point: PaperPoint, runs: readonly Measures[]): FigureRow[] {
  const baselines = POLICIES.filter((policy) => policy !== 'fair');
  return rowsOf(point, baselines, (policy, metric) => runs.map((run) => run.fair[metric] - run[policy][metric]));
}

function rowsOf(
  point: PaperPoint,
  policies: readonly Policy[],
  valuesOf: (policy: Policy, metric: Metric) => number[],
): FigureRow[] {
  return policies.flatMap((policy) =>
    METRICS[point.scenario].map((metric) => ({ ...point, policy, metric, ...estimate(valuesOf(policy, metric)) })),
  );
}

export function figuresCsv(rows: readonly FigureRow[]): string {
  const rounded = (value: number | null): number | null => (value === null ? null : Number(value.toFixed(6)));
  const lines = rows.map((row) => [row.scenario, row.x, row.policy, row.metric, rounded(row.mean), rounded(row.ci95)]);
  return [['scenario', 'x', 'policy', 'metric', 'mean', 'ci95'], ...lines].map(csvLine).join('');
}
