import type { TopLevelSpec } from 'vega-lite';
import { COLOURS, SHAPES } from './render.ts';

const MOST_MARKERS = 60;

/** Each policy's loads from the greatest down: the flatter the line, the fairer the policy. */
export function rankedLoads(policies: readonly { policy: string; loads: readonly number[] }[]): TopLevelSpec {
  const values = policies.flatMap(({ policy, loads }) =>
    loads.toSorted((a, b) => b - a).map((load, index) => ({ policy, rank: index + 1, load })),
  );
  const domain = policies.map(({ policy }) => policy);
  const hasMarkers = values.length <= MOST_MARKERS * policies.length;
  const legend = { orient: 'top', title: null } as const;
  const color = { field: 'policy', scale: { domain, range: COLOURS }, legend };
  const shape = { field: 'policy', scale: { domain, range: SHAPES }, legend };
  return {
    width: 640,
    height: 260,
    data: { values },
    encoding: {
      x: {
        field: 'rank',
        type: 'quantitative',
        title: 'Stations, from the most loaded to the least',
        scale: { zero: false, nice: false, padding: 12 },
        axis: { tickMinStep: 1, format: ',d' },
      },
      y: { field: 'load', type: 'quantitative', title: 'Load (requests)' },
      color,
    },
    layer: hasMarkers
      ? [{ mark: 'line' }, { mark: { type: 'point', size: 60, opacity: 1 }, encoding: { shape } }]
      : [{ mark: 'line', encoding: { strokeDash: { field: 'policy', scale: { domain }, legend } } }],
  };
}
