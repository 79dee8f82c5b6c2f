import type { SweepCell, SweepSummary } from '@faircell/model';
import { parseDurationMs, parseFraction, parseNumber } from '@faircell/model';
import { POLICIES } from '@faircell/solver';
import { type LinePanel, type LinePoint, lineChart } from '../charts/lines.ts';
import type { Chart } from '../charts/render.ts';

const SHARE_FLAGS = new Set(['loss', 'duplicate', 'corrupt']);
const SCENARIO_UNITS = new Map([
  ...['radius', 'x', 'y', 'width', 'height'].map((key) => [key, 'm'] as const),
  ['density', 'per km²'],
]);

/** The first parameter that varies runs along x, and each combination of the others is a series. */
export function sweepCharts(summary: SweepSummary): (Chart & { caption: string })[] {
  const { parameters, real } = summary;
  const cells = summary.cells.filter(({ runs }) => runs > 0);
  if (cells.length === 0) return [];
  const varying = [...parameters.keys()].filter((at) => new Set(cells.map(({ values }) => values[at])).size > 1);
  const [along = 0, ...others] = varying;
  const labelOf = (cell: SweepCell): string => cell.values[along] ?? 'all runs';
  const { xOf, ...axis } = xAxis(parameters[along] ?? '', cells.map(labelOf));
  const seriesTitle = others.map((at) => parameters[at]).join(', ');
  const seriesOf = ({ values }: SweepCell): string => others.map((at) => values[at]).join(', ');

  const plain = (meanOf: (cell: SweepCell) => number | null): LinePoint[] =>
    cells.map((cell) => ({ x: xOf(labelOf(cell)), series: seriesOf(cell), mean: meanOf(cell), ci95: null }));
  const measured = (measure: string, factor = 1): LinePoint[] =>
    cells.map((cell) => {
      const { mean, ci95 = null } = cell.measures[measure] ?? {};
      return {
        x: xOf(labelOf(cell)),
        series: seriesOf(cell),
        mean: mean === undefined ? null : mean * factor,
        ci95: ci95 === null ? null : ci95 * factor,
        note: cell.converged < cell.runs ? `${cell.converged}/${cell.runs}` : undefined,
      };
    });
  const perPolicy = (measure: string, factor: number): LinePoint[] =>
    POLICIES.filter((policy) => cells.some(({ measures }) => measures[`${policy}.${measure}`])).flatMap((policy) =>
      measured(`${policy}.${measure}`, factor).map((point) => ({
        ...point,
        series: [policy, point.series].filter(Boolean).join(', '),
      })),
    );

  const allRuns = `${real ? 'Real processes' : 'Simulated'}, ${rangeOf(cells.map(({ runs }) => runs))} per point.`;
  const means = cells.every(({ runs, converged }) => runs === converged)
    ? `${allRuns} Means with 95% intervals; every run converged.`
    : `${allRuns} Means of the converged runs, with 95% intervals. k/n: only k converged. No point: none did.`;
  const chart = (
    name: string,
    caption: string,
    footnote: string,
    ...panels: LinePanel[]
  ): Chart & { caption: string } => ({
    name,
    caption,
    spec: lineChart({ ...axis, seriesTitle: name === 'policies' ? '' : seriesTitle, panels, footnote }),
  });
  const charts = [
    chart(
      'convergence',
      'How many runs converged, and how wrong the worst one ended.',
      allRuns,
      {
        yTitle: 'Runs that converged (%)',
        yScale: 'percent',
        points: plain(({ converged, runs }) => (100 * converged) / runs),
      },
      {
        yTitle: 'Worst load error at the end (relative)',
        yScale: 'log',
        points: plain(({ worstLoadError: error }) => (error === null ? null : Math.max(error, 1e-16))),
      },
    ),
  ];
  if (!cells.some(({ converged }) => converged > 0)) return charts;
  charts.push(
    chart(
      'time',
      'Time and rounds until the load error stayed within the tolerance.',
      means,
      fitted(`Time to tolerance (${real ? 's' : 'virtual s'})`, measured('timeToToleranceMs', 1 / 1000)),
      fitted('Rounds to tolerance', measured('roundsToTolerance')),
    ),
    chart(
      'messages',
      'Messages between stations until they settled, resends and heartbeats included.',
      means,
      fitted('Messages sent', measured('messagesSent')),
    ),
  );
  // Only the network decides the policies' loads: faults and algorithms would draw each line several times.
  if (!parameters[along]?.startsWith('scenario') && varying.length > 0) return charts;
  return [
    ...charts,
    chart(
      'policies',
      'The policies side by side, in shares of the cache-related traffic.',
      means,
      { yTitle: "Jain's index", yScale: 'fit', points: perPolicy('jainIndex', 1) },
      { yTitle: 'Greatest share of a station (%)', points: perPolicy('greatestShare', 100) },
    ),
  ];
}

function rangeOf(counts: readonly number[]): string {
  const [least, most] = [counts.reduce((a, b) => Math.min(a, b)), counts.reduce((a, b) => Math.max(a, b))];
  return `${least === most ? most : `${least} to ${most}`} ${most === 1 ? 'run' : 'runs'}`;
}

function spansDecades(values: readonly number[], factor: number): boolean {
  const least = values.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  return least > 0 && values.some((value) => value >= factor * least);
}

function fitted(yTitle: string, points: LinePoint[]): LinePanel {
  return {
    yTitle,
    points,
    yScale: spansDecades(
      points.flatMap(({ mean }) => mean ?? []),
      20,
    )
      ? 'log'
      : undefined,
  };
}

/** Values as users typed them become numbers in one unit where all of them allow it, and else stay categories. */
function xAxis(
  name: string,
  labels: readonly string[],
): { xTitle: string; xScale?: 'log'; xOf(label: string): number | string } {
  const isShare = SHARE_FLAGS.has(name) || labels.some((label) => label.endsWith('%'));
  const readings: [string | undefined, (label: string) => number][] = isShare
    ? [['%', (label) => 100 * parseFraction(label)]]
    : [
        [SCENARIO_UNITS.get(name.split('.').at(-1)!), parseNumber],
        ['ms', parseDurationMs],
      ];
  for (const [unit, xOf] of readings) {
    try {
      const xScale = spansDecades(labels.map(xOf), 100) ? 'log' : undefined;
      return { xTitle: unit ? `${name} (${unit})` : name, xScale, xOf };
    } catch {
      // Not in this unit.
    }
  }
  return { xTitle: name, xOf: (label) => label };
}
