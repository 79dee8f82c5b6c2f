import { LEAST_LOAD_ERROR, type TraceRow } from '@faircell/model';
import { logAxis } from './axes.ts';
import type { Drawing } from './chart.ts';
import { underLegend } from './legend.ts';
import { FONT_PX, PLOT_PX, penAt, REFERENCE_PEN } from './style.ts';
import { OUTAGE_SHADE, type Outage, shading, timeAxis } from './time-axis.ts';

export interface EventMark {
  atMs: number;
  label: string;
}

const MOST_POINTS = 2000;
/** More lines would hide the curve. */
const MOST_MARKS = 30;
/** Marks closer than this share of the axis have one label. */
const LEAST_LABEL_GAP = 1 / 9;
const EVENT_PEN = { colour: penAt(1).colour, dash: [1, 2] };

export function loadErrorChart(
  trace: readonly TraceRow[],
  tolerance: number,
  { events, outages }: { events: readonly EventMark[]; outages: readonly Outage[] },
): Drawing {
  const endMs = events.reduce((latest, { atMs }) => Math.max(latest, atMs), trace.at(-1)?.timeMs ?? 0);
  const values = thinned(trace).map((row, order) => ({
    ...row,
    order,
    loadError: Math.max(row.loadError, LEAST_LOAD_ERROR),
  }));
  // With no delay, virtual time can stand still for a whole run.
  const time = endMs > 0 ? timeAxis(endMs, 7) : undefined;
  const x = time ?? ({ field: 'round', type: 'quantitative', title: 'Round' } as const);
  const y = {
    field: 'loadError',
    type: 'quantitative',
    title: 'Load error (relative)',
    scale: { type: 'log' },
    axis: { ...logAxis([tolerance, ...values.map(({ loadError }) => loadError)]), format: '.0e' },
  } as const;
  const marks = time && events.length <= MOST_MARKS ? events : [];
  const { colour, dash } = penAt(0);
  const entries = [
    { label: 'load error', pen: { colour, dash } },
    { label: 'tolerance', pen: REFERENCE_PEN },
    ...(marks.length > 0 ? [{ label: 'event', pen: EVENT_PEN }] : []),
    ...(outages.length > 0 ? [OUTAGE_SHADE] : []),
  ];
  const spec = underLegend('', entries, [
    {
      width: PLOT_PX,
      height: 160,
      layer: [
        ...(time ? [shading(outages, time)] : []),
        {
          data: { values: [{ loadError: tolerance }] },
          mark: { type: 'rule', color: REFERENCE_PEN.colour, strokeDash: REFERENCE_PEN.dash },
          encoding: { y },
        },
        {
          data: { values: marks.map(({ atMs }) => ({ timeMs: atMs })) },
          mark: { type: 'rule', color: EVENT_PEN.colour, strokeDash: EVENT_PEN.dash },
          encoding: { x },
        },
        {
          data: { values: labelsOf(marks, endMs) },
          mark: { type: 'text', y: -6, fontSize: FONT_PX - 1 },
          encoding: { x, text: { field: 'label' } },
        },
        {
          data: { values },
          mark: { type: 'line', color: colour, interpolate: 'step-after' },
          encoding: { x, y, order: { field: 'order' } },
        },
      ],
    },
  ]);
  const rows = trace.map(({ timeMs, round, loadError }) => [timeMs, round, loadError, tolerance]);
  return { spec, table: [['timeMs', 'round', 'loadError', 'tolerance'], ...rows] };
}

function labelsOf(marks: readonly EventMark[], endMs: number): { timeMs: number; label: string }[] {
  const groups: EventMark[][] = [];
  for (const mark of marks) {
    const group = groups.at(-1);
    if (group && mark.atMs - group[0]!.atMs < endMs * LEAST_LABEL_GAP) group.push(mark);
    else groups.push([mark]);
  }
  return groups.map(([first, ...others]) => ({
    timeMs: first!.atMs,
    label: others.length > 0 ? `${first!.label}–${others.at(-1)!.label}` : first!.label,
  }));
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
