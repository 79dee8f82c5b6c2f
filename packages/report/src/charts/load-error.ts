import type { TraceRow } from '@faircell/model';
import type { TopLevelSpec } from 'vega-lite';
import { COLOURS, logAxis } from './render.ts';

export interface EventMark {
  atMs: number;
  label: string;
}

/** A log axis has no zero, and nothing below this is more than rounding. */
const LEAST_ERROR = 1e-16;
const MOST_POINTS = 2000;

export function loadErrorChart(
  trace: readonly TraceRow[],
  tolerance: number,
  events: readonly EventMark[],
): TopLevelSpec {
  const endMs = trace.at(-1)?.timeMs ?? 0;
  // With no delay, virtual time can stand still for a whole run.
  const byRound = endMs === 0;
  const [unit, unitMs] = endMs >= 2000 ? ['s', 1000] : ['ms', 1];
  const values = thinned(trace).map(({ timeMs, round, loadError }, order) => ({
    order,
    time: byRound ? round : timeMs / unitMs,
    error: Math.max(loadError, LEAST_ERROR),
  }));
  const labels = new Map<number, string[]>();
  for (const { atMs, label } of events) labels.set(atMs, [...(labels.get(atMs) ?? []), label]);
  const marks = [...labels].map(([atMs, names]) => ({ time: atMs / unitMs, label: names.join(', ') }));

  const domain = ['load error', 'tolerance', ...(marks.length ? ['event'] : [])];
  const legend = { orient: 'top', title: null, symbolType: 'stroke', offset: 22 } as const;
  const style = (datum: string) => ({
    color: { datum, scale: { domain, range: [COLOURS[0]!, '#444', COLOURS[1]!] }, legend },
  });
  const x = {
    field: 'time',
    type: 'quantitative',
    title: byRound ? 'Round' : `Time since seeding (${unit})`,
    axis: { tickCount: 10 },
  } as const;
  const y = {
    field: 'error',
    type: 'quantitative',
    title: 'Load error (relative, worst station)',
    scale: { type: 'log' },
    axis: { ...logAxis([tolerance, ...values.map(({ error }) => error)]), format: '.0e' },
  } as const;
  return {
    width: 760,
    height: 280,
    layer: [
      {
        data: { values: [{ error: tolerance }] },
        mark: { type: 'rule', strokeDash: [6, 4] },
        encoding: { y, ...style('tolerance') },
      },
      ...(marks.length
        ? [
            { data: { values: marks }, mark: 'rule' as const, encoding: { x, ...style('event') } },
            {
              data: { values: marks },
              mark: { type: 'text', y: -8, fontSize: 11, limit: 100 } as const,
              encoding: { x, text: { field: 'label' } },
            },
          ]
        : []),
      {
        data: { values },
        mark: { type: 'line', strokeWidth: 1.6, interpolate: 'step-after' },
        encoding: { x, y, order: { field: 'order' }, ...style('load error') },
      },
    ],
  };
}

/** Keeps each stretch's least and greatest error, so that no spike is lost. */
function thinned(trace: readonly TraceRow[]): readonly TraceRow[] {
  if (trace.length <= MOST_POINTS) return trace;
  const stretch = Math.ceil((2 * trace.length) / MOST_POINTS);
  const kept = new Set([trace[0], trace.at(-1)]);
  for (let start = 0; start < trace.length; start += stretch) {
    const rows = trace.slice(start, start + stretch).sort((a, b) => a.loadError - b.loadError);
    kept.add(rows[0]).add(rows.at(-1));
  }
  return trace.filter((row) => kept.has(row));
}
