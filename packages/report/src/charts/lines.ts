import { extent, logAxis } from './axes.ts';
import type { Drawing, Layer, Panel, Position } from './chart.ts';
import { underLegend } from './legend.ts';
import { asText, FONT_PX, type Pen, PLOT_PX, penAt, penChannels, textWidth, wrapped } from './style.ts';

export interface LinePoint {
  x: number | string;
  series: string;
  /** Null leaves a gap in the line. */
  mean: number | null;
  ci95: number | null;
  /** Says that a mean leaves runs out, such as "7 of 10", or why there is none. */
  note?: string;
}

export interface LinePanel {
  yTitle: string;
  points: readonly LinePoint[];
  /** From zero when left out. `fit` hugs the data. */
  yScale?: 'fit' | 'log' | 'percent';
}

export interface Lines {
  xTitle: string;
  xScale?: 'log';
  /** What differs from one series to the next. */
  seriesTitle: string;
  panels: readonly LinePanel[];
  /** The pens of series that must look the same in every chart. */
  pens?: ReadonlyMap<string, Pen>;
}

const NOTE = { type: 'text', align: 'right', dx: -5, fontSize: FONT_PX - 1 } as const;

/** Means with their 95% intervals, in panels that share an x axis and a legend. */
export function lineChart(lines: Lines): Drawing {
  const { xTitle, seriesTitle, panels } = lines;
  const names = [...new Set(panels.flatMap(({ points }) => points.map(({ series }) => series)))];
  const pens = names.map((name, at) => ({ ...penAt(at), ...lines.pens?.get(name) }));
  const entries = names.length > 1 ? names.map((label, at) => ({ label, pen: pens[at]! })) : [];
  const rows = panels.flatMap(({ yTitle, points }) =>
    points.map(({ series, x, mean, ci95, note }) => [yTitle, series, x, mean, ci95, note]),
  );
  const plots = panels.map((panel) => plotOf(panel, lines, names, pens));
  return {
    spec: underLegend(seriesTitle, entries, plots),
    table: [['measure', seriesTitle || 'series', xTitle || 'x', 'mean', 'ci95', 'note'], ...rows],
  };
}

function plotOf(panel: LinePanel, lines: Lines, names: readonly string[], pens: readonly Pen[]): Panel {
  const height = lines.panels.length > 1 ? 125 : 170;
  const x = xChannel(lines, panel === lines.panels.at(-1));
  const y = yChannel(panel, height);
  const { color, shape, strokeDash } = penChannels(pens);
  const values = panel.points.map(({ x, series, mean, ci95, note }) => ({
    x: typeof x === 'string' ? asText(x) : x,
    pen: names.indexOf(series),
    mean,
    ...(mean !== null && ci95 ? intervalOf(mean, ci95, panel.yScale === 'log') : {}),
    note,
  }));
  // A point without a mean is listed above the plot, where it is neither overlooked nor taken for a value.
  const absent = values
    .filter(({ mean, note }) => mean === null && note)
    .map((point, at, all) => ({
      ...point,
      top: -7 - FONT_PX * all.slice(0, at).filter(({ x }) => x === point.x).length,
    }));
  const atTop = { value: { expr: 'datum.top' } };
  const text = { field: 'note' };
  const having = (field: string): { filter: string }[] => [{ filter: `isValid(datum.${field})` }];
  const cap = (field: string): Layer => ({
    transform: having(field),
    mark: { type: 'tick', orient: 'horizontal', size: 5, opacity: 1 },
    encoding: { y: { ...y, field } },
  });
  // Categories have no order to draw a line along, so their series stand side by side.
  const isOrdered = x.type === 'quantitative';
  return {
    width: PLOT_PX,
    height,
    data: { values },
    encoding: { x, color, ...(isOrdered ? {} : { xOffset: { field: 'pen', type: 'nominal' } }) },
    layer: [
      ...(isOrdered ? [{ mark: 'line' as const, encoding: { y, strokeDash } }] : []),
      { transform: having('low'), mark: 'rule', encoding: { y: { ...y, field: 'low' }, y2: { field: 'high' } } },
      cap('lowCap'),
      cap('high'),
      { mark: 'point', encoding: { y, shape } },
      { transform: having('note'), mark: { ...NOTE, dy: -6 }, encoding: { y, text } },
      { data: { values: absent }, mark: 'point', encoding: { y: atTop, shape } },
      { data: { values: absent }, mark: NOTE, encoding: { y: atTop, text } },
    ],
  };
}

/** No quantity here is negative, and a log axis has no zero. An interval that is cut short has no cap. */
function intervalOf(mean: number, ci95: number, isLog: boolean): { low: number; high: number; lowCap?: number } {
  const floor = isLog ? mean / 10 : 0;
  return { low: Math.max(mean - ci95, floor), high: mean + ci95, ...(mean - ci95 >= floor && { lowCap: mean - ci95 }) };
}

function xChannel({ xTitle, xScale, panels }: Lines, isLabelled: boolean): Position {
  const xs = [...new Set(panels.flatMap(({ points }) => points.map(({ x }) => x)))];
  const common = { field: 'x', title: isLabelled ? wrapped(xTitle, PLOT_PX) : null };
  if (xs.every((x) => typeof x === 'number')) {
    const ticks = xScale
      ? { values: xs, format: '~g' }
      : { tickCount: 7, tickMinStep: xs.every(Number.isInteger) ? 1 : undefined };
    return {
      ...common,
      type: 'quantitative',
      scale: {
        type: xScale ?? 'linear',
        domain: extent(xs),
        nice: false,
        padding: 12,
        ...(!xScale && { zero: false }),
      },
      axis: { ...ticks, labels: isLabelled },
    };
  }
  const domain = xs.map((x) => asText(String(x)));
  const isCrowded = domain.some((label) => textWidth(label) > PLOT_PX / domain.length - 4);
  return {
    ...common,
    type: 'ordinal',
    scale: { domain },
    axis: { labelAngle: isCrowded ? -35 : 0, labels: isLabelled },
  };
}

function yChannel({ yTitle, yScale, points }: LinePanel, heightPx: number): Position {
  const common = { field: 'mean', type: 'quantitative', title: wrapped(yTitle, heightPx + 10) } as const;
  if (yScale !== 'log') {
    const scale = yScale === 'percent' ? { domain: [0, 100], padding: 6, nice: false } : { zero: yScale !== 'fit' };
    return { ...common, scale, axis: { tickCount: 5 } };
  }
  const ends = points.flatMap(({ mean, ci95 }) => (mean ? Object.values(intervalOf(mean, ci95 ?? 0, true)) : []));
  const [least, greatest] = extent(ends.length > 0 ? ends : [1]);
  // The margin leaves room for some ticks even where all means are equal.
  return { ...common, scale: { type: 'log', nice: false, domain: [least / 2, greatest * 2] }, axis: logAxis(ends) };
}
