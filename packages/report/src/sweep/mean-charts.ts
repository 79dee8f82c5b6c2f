import { cutOffCount, LEAST_LOAD_ERROR, type SweepCell, type SweepSummary } from '@faircell/model';
import { POLICIES } from '@faircell/solver';
import { extent, spansFactor } from '../charts/axes.ts';
import type { Chart } from '../charts/chart.ts';
import { type LinePanel, type LinePoint, lineChart } from '../charts/lines.ts';
import { REFERENCE_PEN } from '../charts/style.ts';
import { labelOf, type Parameter, titleOf, xAxisOf } from './layout.ts';

export const MEAN_CHARTS = ['misplaced', 'overload', 'caching', 'convergence', 'time', 'messages', 'policies'] as const;

const TRACKED = {
  misplaced: { yTitle: 'Misplaced traffic (%)', what: 'at the wrong station' },
  overload: { yTitle: 'Overload (%)', what: "beyond a station's capacity" },
};

const EVEN_SPLIT = 'even split';
/** Baselines of two series that are this close would be drawn as one line anyway. */
const SAME_BASELINE = 1.01;

/** The cells of a sweep as points: the first parameter runs along x, and each combination of the others is a series. */
class Points {
  readonly axis;
  readonly seriesTitle: string;
  private readonly inSeries: readonly Parameter[];

  constructor(
    readonly cells: readonly SweepCell[],
    [along, ...others]: readonly Parameter[],
  ) {
    this.axis = xAxisOf(along, cells);
    this.inSeries = others;
    this.seriesTitle = titleOf(others);
  }

  each(pointOf: (cell: SweepCell) => Pick<LinePoint, 'mean' | 'note'> & { ci95?: number | null }): LinePoint[] {
    return this.cells.map((cell) => ({
      x: this.axis.xOf(cell),
      series: labelOf(this.inSeries, cell),
      ci95: null,
      ...pointOf(cell),
    }));
  }

  ofAllRuns(measure: string, factor = 1): LinePoint[] {
    return this.each((cell) => scaled(cell, measure, factor));
  }

  /** A point that leaves runs out says so. */
  ofConvergedRuns(measure: string, factor = 1): LinePoint[] {
    return this.each((cell) => {
      const { converged, runs } = cell;
      const none = cutOffCount(cell) === runs ? 'cut off' : 'none converged';
      const note = converged === runs ? undefined : converged > 0 ? `${converged} of ${runs}` : none;
      return { ...scaled(cell, measure, factor), note };
    });
  }

  has(measure: string): boolean {
    return this.cells.some(({ measures }) => measures[measure]);
  }

  chart(
    name: (typeof MEAN_CHARTS)[number],
    caption: string,
    panels: LinePanel[],
    seriesTitle = this.seriesTitle,
  ): Chart {
    const pens = new Map([[EVEN_SPLIT, REFERENCE_PEN]]);
    return { name, caption, ...lineChart({ ...this.axis, seriesTitle, panels, pens }) };
  }
}

/** The charts of means over the seeds, against the first parameter. */
export function meanCharts(
  cells: readonly SweepCell[],
  varying: readonly Parameter[],
  { real, isStill }: SweepSummary,
): Chart[] {
  const points = new Points(cells, varying);
  // Only the network decides the hit ratio and the policies' loads: along a fault, their lines would be flat.
  const isAlongNetwork = varying[0]?.name.startsWith('scenario') === true;
  const hasConverged = cells.some(({ converged }) => converged > 0);
  return [
    isAlongNetwork && points.has('hitRatio') && cachingChart(points),
    !isStill && points.has('tracking.misplaced') && trackingChart(points, 'misplaced'),
    !isStill && points.has('tracking.overload') && trackingChart(points, 'overload'),
    convergenceChart(points),
    hasConverged && timeChart(points, real),
    hasConverged && messagesChart(points),
    hasConverged && (isAlongNetwork || cells.length === 1) && policiesChart(points),
  ].filter((chart) => chart !== false);
}

function trackingChart(points: Points, measure: keyof typeof TRACKED): Chart {
  const { yTitle, what } = TRACKED[measure];
  const own = points
    .each((cell) => ({ ...scaled(cell, `tracking.${measure}`, 100), note: cutOffNote(cell) }))
    .map((point) => ({ ...point, series: point.series || 'stations' }));
  const even = asBaseline(points.ofAllRuns(`tracking.even.${measure}`, 100));
  const caption = `The share of the traffic that was ${what}, beside an even split, which needs no messages.`;
  return points.chart(measure, caption, [fitted(yTitle, [...own, ...even])]);
}

/** One line where all series have the same baseline, and else one for each. */
function asBaseline(points: readonly LinePoint[]): LinePoint[] {
  const measured = points.filter(({ mean }) => mean !== null);
  const byX = new Map(measured.map((point) => [point.x, point]));
  const isShared = measured.every(({ x, mean }) => {
    const [least, greatest] = extent([mean!, byX.get(x)!.mean!]);
    return greatest <= least * SAME_BASELINE;
  });
  return isShared
    ? [...byX.values()].map((point) => ({ ...point, series: EVEN_SPLIT }))
    : points.map((point) => ({ ...point, series: `${EVEN_SPLIT}, ${point.series}` }));
}

function cachingChart(points: Points): Chart {
  return points.chart(
    'caching',
    "The share of all requests that a covering station caches; the share of those that several stations hold, which is all that they can move; and the balance that they reach, where Jain's index is 1 for equal loads.",
    [
      { yTitle: 'Hit ratio (%)', points: points.ofAllRuns('hitRatio', 100) },
      { yTitle: 'Hits with several holders (%)', points: points.ofAllRuns('sharedRatio', 100) },
      { yTitle: "Balance (Jain's index)", yScale: 'fit', points: points.ofConvergedRuns('fair.jainIndex') },
    ],
  );
}

function convergenceChart(points: Points): Chart {
  const converged = points.each((cell) => ({
    mean: (100 * cell.converged) / cell.runs,
    note: cutOffNote(cell),
  }));
  const worst = points.each(({ worstLoadError: error }) => ({
    mean: error === null ? null : Math.max(error, LEAST_LOAD_ERROR),
  }));
  return points.chart('convergence', 'How many runs converged, and how wrong the worst one ended.', [
    { yTitle: 'Runs that converged (%)', yScale: 'percent', points: converged },
    { yTitle: 'Worst load error at the end (relative)', yScale: 'log', points: worst },
  ]);
}

function timeChart(points: Points, real: boolean): Chart {
  return points.chart('time', 'Time and rounds until the load error stayed within the tolerance.', [
    fitted(`Time to tolerance (${real ? 's' : 'virtual s'})`, points.ofConvergedRuns('timeToToleranceMs', 1 / 1000)),
    fitted('Rounds to tolerance', points.ofConvergedRuns('roundsToTolerance')),
  ]);
}

function messagesChart(points: Points): Chart {
  return points.chart(
    'messages',
    'What stations sent each other until they settled, resends and heartbeats included.',
    [
      fitted('Messages sent', points.ofConvergedRuns('messagesSent')),
      ...(points.has('bytesSent') ? [fitted('Sent (MB)', points.ofConvergedRuns('bytesSent', 1e-6))] : []),
    ],
  );
}

function policiesChart(points: Points): Chart {
  const perPolicy = (measure: string, factor: number): LinePoint[] =>
    POLICIES.filter((policy) => points.has(`${policy}.${measure}`)).flatMap((policy) =>
      points
        .ofConvergedRuns(`${policy}.${measure}`, factor)
        .map((point) => ({ ...point, series: joined(policy, point.series) })),
    );
  return points.chart(
    'policies',
    'The policies side by side, in shares of the cache-related traffic.',
    [
      { yTitle: "Jain's index", yScale: 'fit', points: perPolicy('jainIndex', 1) },
      { yTitle: 'Greatest share of a station (%)', points: perPolicy('greatestShare', 100) },
    ],
    joined('policy', points.seriesTitle),
  );
}

function scaled({ measures }: SweepCell, measure: string, factor: number): Pick<LinePoint, 'mean' | 'ci95'> {
  const { mean, ci95 = null } = measures[measure] ?? {};
  return { mean: mean === undefined ? null : mean * factor, ci95: ci95 === null ? null : ci95 * factor };
}

function cutOffNote(cell: SweepCell): string | undefined {
  return cutOffCount(cell) > 0 ? `${cutOffCount(cell)} cut off` : undefined;
}

function fitted(yTitle: string, points: LinePoint[]): LinePanel {
  const means = points.flatMap(({ mean }) => mean ?? []);
  return { yTitle, points, yScale: spansFactor(means, 20) ? 'log' : undefined };
}

function joined(...parts: string[]): string {
  return parts.filter(Boolean).join(', ');
}
