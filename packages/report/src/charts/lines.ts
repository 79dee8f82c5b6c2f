import type { TopLevelSpec } from 'vega-lite';
import { COLOURS, category, logAxis, SHAPES } from './render.ts';

export interface LinePoint {
  x: number | string;
  series: string;
  /** Null leaves a gap in the line. */
  mean: number | null;
  ci95: number | null;
  /** Marks a mean that leaves runs out, such as "7/10". */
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
  seriesTitle: string;
  panels: readonly LinePanel[];
  footnote: string;
}

/** Means with their 95% intervals, in panels side by side that share a legend. */
export function lineChart({ xTitle, xScale, seriesTitle, panels, footnote }: Lines): TopLevelSpec {
  const all = panels.flatMap(({ points }) => points);
  const domain = [...new Set(all.map(({ series }) => category(series)))];
  const isNumeric = all.every(({ x }) => typeof x === 'number');
  const xOf = (x: number | string): number | string => (isNumeric ? x : category(String(x)));
  const xs = [...new Set(all.map(({ x }) => xOf(x)))];
  const x = isNumeric
    ? ({
        field: 'x',
        type: 'quantitative',
        title: xTitle,
        scale: { ...(xScale ? { type: xScale } : { zero: false }), nice: false, padding: 16 },
        axis: xScale
          ? { values: xs as number[], format: '~g' }
          : { tickCount: 8, tickMinStep: xs.every(Number.isInteger) ? 1 : undefined },
      } as const)
    : ({
        field: 'x',
        type: 'ordinal',
        title: xTitle,
        scale: { domain: xs },
        axis: { labelAngle: xs.join().length > 45 ? -30 : 0 },
      } as const);
  const legend = domain.length > 1 ? ({ orient: 'top', title: seriesTitle || null, columns: 3 } as const) : null;
  const color = { field: 'series', type: 'nominal', scale: { domain, range: COLOURS }, legend } as const;
  const shape = { field: 'series', type: 'nominal', scale: { domain, range: SHAPES }, legend } as const;
  // Categories have no order to draw a line along, so their series stand side by side.
  const place = isNumeric ? { x } : { x, xOffset: { field: 'series', scale: { domain } } };

  return {
    title: {
      text: footnote,
      orient: 'bottom',
      anchor: 'start',
      fontSize: 11,
      fontWeight: 'normal',
      color: '#555',
      offset: 10,
    },
    spacing: 30,
    hconcat: panels.map(({ yTitle, points, yScale }) => {
      const isLog = yScale === 'log';
      const scale = isLog
        ? ({ type: 'log', nice: false, domain: logDomain(points) } as const)
        : yScale === 'percent'
          ? { domain: [0, 100], padding: 8, nice: false }
          : { zero: yScale !== 'fit' };
      const y = {
        field: 'mean',
        type: 'quantitative',
        title: yTitle,
        scale,
        axis: isLog ? logAxis(points.flatMap(({ mean }) => mean ?? [])) : {},
      } as const;
      const values = points.map(({ x, series, mean, ci95, note }) => ({
        x: xOf(x),
        series: category(series),
        mean,
        // No quantity here is negative, and a log axis has no zero. An interval that is cut short has no cap.
        low: mean === null || ci95 === null ? null : Math.max(mean - ci95, isLog ? mean / 10 : 0),
        high: mean === null || ci95 === null ? null : mean + ci95,
        lowCap: mean === null || ci95 === null || (isLog ? mean - ci95 < mean / 10 : mean < ci95) ? null : mean - ci95,
        note,
      }));
      const interval = [{ filter: 'isValid(datum.low)' }];
      const cap = (field: string) => ({
        transform: [{ filter: `isValid(datum.${field})` }],
        mark: { type: 'tick', orient: 'horizontal', size: 7, opacity: 1 } as const,
        encoding: { y: { ...y, field } },
      });
      return {
        width: panels.length > 1 ? 360 : 460,
        height: 280,
        data: { values },
        encoding: { ...place, color },
        layer: [
          ...(isNumeric ? [{ mark: { type: 'line', strokeWidth: 1.6 } as const, encoding: { y } }] : []),
          { transform: interval, mark: 'rule', encoding: { y: { ...y, field: 'low' }, y2: { field: 'high' } } },
          cap('lowCap'),
          cap('high'),
          { mark: { type: 'point', size: 75, strokeWidth: 1.5, opacity: 1 }, encoding: { y, shape } },
          {
            transform: [{ filter: 'isValid(datum.note)' }],
            mark: { type: 'text', align: 'right', dx: -7, dy: -8, fontSize: 11 },
            encoding: { y, text: { field: 'note' } },
          },
        ],
      };
    }),
  };
}

/** Room for every mean and interval, and for some ticks even where all means are equal. */
function logDomain(points: readonly LinePoint[]): [number, number] {
  const ends = points.flatMap(({ mean, ci95 }) =>
    mean ? [Math.max(mean - (ci95 ?? 0), mean / 10), mean + (ci95 ?? 0)] : [],
  );
  const [first = 1] = ends;
  return [ends.reduce((a, b) => Math.min(a, b), first) / 2, ends.reduce((a, b) => Math.max(a, b), first) * 2];
}
