import type { Disc, Scenario, Station } from '@faircell/model';
import type { TopLevelSpec } from 'vega-lite';
import type { Drawing } from './chart.ts';
import { FONT_PX, PLOT_PX } from './style.ts';

export interface MapPanel {
  title: string;
  subtitle?: string;
  /** Per station. */
  loads: readonly number[];
}

const MOST_LABELS = 30;
const MOST_DOTS = 300;

/** Each station's disc, true to scale and coloured by its load. All panels share one scale of colours. */
export function coverageMap(
  stations: readonly (Station & Disc)[],
  window: Scenario['window'],
  panels: readonly MapPanel[],
): Drawing {
  const head = ['station', 'x', 'y', 'radius', ...panels.map(({ title }) => title || 'load')];
  const rows = stations.map(({ id, x, y, radius }, at) => [id, x, y, radius, ...panels.map(({ loads }) => loads[at])]);
  return { spec: mapsOf(stations, window, panels), table: [head, ...rows] };
}

function mapsOf(
  stations: readonly (Station & Disc)[],
  window: Scenario['window'],
  panels: readonly MapPanel[],
): TopLevelSpec {
  const isSingle = panels.length === 1;
  const [xs, ys] = frameOf(stations, window);
  const spanM = Math.max(xs[1] - xs[0], ys[1] - ys[0]);
  const pixelsPerM = Math.min((isSingle ? PLOT_PX : PLOT_PX / 2 - 4) / (xs[1] - xs[0]), PLOT_PX / (ys[1] - ys[0]));
  const [unit, unitM] = spanM > 5000 ? ['km', 1000] : ['m', 1];
  const axis = (field: string, range: number[], title: string | null) =>
    ({
      field,
      type: 'quantitative',
      title,
      scale: { domain: range.map((metres) => metres / unitM), nice: false, zero: false },
      axis: { grid: false, tickCount: isSingle ? 5 : 3, labels: title !== null },
    }) as const;

  const hasDots = stations.length <= MOST_DOTS;
  const dotSize = Math.min(isSingle ? 70 : 45, (isSingle ? 2400 : 800) / stations.length);
  const greatestLoad = panels.flatMap(({ loads }) => loads).reduce((a, b) => Math.max(a, b), 0);
  const color = {
    field: 'load',
    type: 'quantitative',
    scale: { scheme: 'yelloworangered', domain: [0, greatestLoad || 1], nice: true },
    legend: {
      title: 'Load (requests)',
      orient: 'top',
      offset: 6,
      gradientLength: 200,
      gradientThickness: 8,
      tickCount: 4,
      labelOverlap: 'parity',
      labelSeparation: 6,
    },
  } as const;

  return {
    spacing: 8,
    columns: 2,
    concat: panels.map(({ title, subtitle, loads }, panel) => ({
      title: { text: title, subtitle },
      width: (xs[1] - xs[0]) * pixelsPerM,
      height: (ys[1] - ys[0]) * pixelsPerM,
      data: {
        values: stations
          .map(({ id, x, y, radius }, index) => {
            // Vega's size is the area of a symbol's bounding square. A disc below 2 pixels would vanish.
            const size = Math.max(2 * radius * pixelsPerM, 2) ** 2;
            return { id, x: x / unitM, y: y / unitM, size, load: loads[index] };
          })
          .sort((a, b) => b.size - a.size),
      },
      encoding: { x: axis('x', xs, `x (${unit})`), y: axis('y', ys, panel % 2 === 0 ? `y (${unit})` : null) },
      layer: [
        {
          mark: {
            type: 'circle',
            clip: true,
            opacity: 1,
            fillOpacity: hasDots ? 0.4 : 0.7,
            stroke: '#555',
            strokeWidth: 0.3,
          },
          encoding: { size: { field: 'size', type: 'quantitative', scale: null }, color },
        },
        // Overlaps mix the discs' colours, so a solid dot gives each station's own.
        ...(hasDots
          ? [
              {
                mark: {
                  type: 'circle',
                  clip: true,
                  size: dotSize,
                  opacity: 1,
                  stroke: '#222',
                  strokeWidth: 0.4,
                } as const,
                encoding: { color },
              },
            ]
          : []),
        ...(isSingle && stations.length <= MOST_LABELS
          ? [
              {
                mark: { type: 'text', clip: true, dy: -10, fontSize: FONT_PX - 1, limit: 70 } as const,
                encoding: { text: { field: 'id' } },
              },
            ]
          : []),
      ],
    })),
  };
}

type Range = [number, number];

/** The window, or else what the discs reach; widened where it is too thin to read. */
function frameOf(discs: readonly Disc[], window: Scenario['window']): [Range, Range] {
  const reach = (axis: 'x' | 'y'): Range => [
    discs.reduce((least, disc) => Math.min(least, disc[axis] - disc.radius), Number.POSITIVE_INFINITY),
    discs.reduce((most, disc) => Math.max(most, disc[axis] + disc.radius), Number.NEGATIVE_INFINITY),
  ];
  const [xs, ys]: [Range, Range] = window
    ? [
        [0, window.width],
        [0, window.height],
      ]
    : [reach('x'), reach('y')];
  const leastSpan = Math.max(xs[1] - xs[0], ys[1] - ys[0]) / 4;
  const widened = ([low, high]: Range): Range => {
    const margin = Math.max(0, leastSpan - (high - low)) / 2;
    return [low - margin, high + margin];
  };
  return [widened(xs), widened(ys)];
}
