import type { Cell } from '@faircell/model';
import { TIME_UNITS, unitFor } from './axes.ts';
import type { Layer, Position } from './chart.ts';

export interface Outage {
  fromMs: number;
  toMs: number;
  /** The one that was away. A partition has none. */
  station?: string;
}

export const OUTAGE_SHADE = { label: 'outage', fill: '#dddddd' };

/** The x axis of a chart over a run's time. Its rows keep milliseconds, in a field named `timeMs`. */
export function timeAxis(endMs: number, tickCount: number): Position {
  const [unit, unitMs] = unitFor(endMs, TIME_UNITS);
  const step = roundStep(endMs / unitMs / tickCount);
  const ticks = Array.from({ length: Math.floor(endMs / unitMs / step) + 1 }, (_, at) => at * step * unitMs);
  return {
    field: 'timeMs',
    type: 'quantitative',
    title: `Time (${unit})`,
    scale: { domain: [0, endMs], nice: false },
    axis: { values: ticks, labelExpr: `format(datum.value / ${unitMs}, '~r')`, grid: false },
  };
}

/** The least of 1, 2, 5, 10 and so on that is no smaller. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((digit) => digit * power >= least)!;
}

/** A patch behind the lines for each outage. The edge keeps a short one visible. */
export function shading(outages: readonly Outage[], x: Position, fill = OUTAGE_SHADE.fill): Layer {
  return {
    data: { values: outages.map(({ fromMs, toMs }) => ({ timeMs: fromMs, toMs })) },
    mark: { type: 'rect', fill, stroke: fill, strokeWidth: 0.5, clip: true },
    encoding: { x, x2: { field: 'toMs' } },
  };
}

/** The table with a last column that says which rows are shaded. Its first column is the time. */
export function withOutages([head, ...rows]: readonly Cell[][], outages: readonly Outage[]): Cell[][] {
  const isShaded = (timeMs: number): boolean => outages.some(({ fromMs, toMs }) => timeMs >= fromMs && timeMs < toMs);
  return [[...head!, 'outage'], ...rows.map((row) => [...row, isShaded(row[0] as number)])];
}
