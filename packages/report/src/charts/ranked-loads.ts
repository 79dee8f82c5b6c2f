import type { Drawing } from './chart.ts';
import { underLegend } from './legend.ts';
import { PLOT_PX, penAt, penChannels } from './style.ts';

const MOST_MARKERS = 15;

/** Each policy's loads from the greatest down: the flatter the line, the fairer the policy. */
export function rankedLoads(policies: readonly { policy: string; loads: readonly number[] }[]): Drawing {
  const values = policies.flatMap(({ policy, loads }, pen) => {
    const stride = Math.ceil(loads.length / MOST_MARKERS);
    const markedAt = Math.floor((stride * pen) / policies.length);
    return loads
      .toSorted((a, b) => b - a)
      .map((load, index) => ({ policy, pen, rank: index + 1, load, isMarked: index % stride === markedAt }));
  });
  const entries = policies.map(({ policy }, at) => ({ label: policy, pen: penAt(at) }));
  const { color, shape, strokeDash } = penChannels(entries.map(({ pen }) => pen));
  const spec = underLegend('policy', entries, [
    {
      width: PLOT_PX,
      height: 160,
      data: { values },
      encoding: {
        x: {
          field: 'rank',
          type: 'quantitative',
          title: 'Stations, from the most loaded to the least',
          scale: { zero: false, nice: false, padding: 10 },
          axis: { tickMinStep: 1, format: ',d' },
        },
        y: { field: 'load', type: 'quantitative', title: 'Load (requests)' },
        color,
      },
      layer: [
        { mark: 'line', encoding: { strokeDash } },
        { transform: [{ filter: 'datum.isMarked' }], mark: 'point', encoding: { shape } },
      ],
    },
  ]);
  return { spec, table: [['policy', 'rank', 'load'], ...values.map(({ policy, rank, load }) => [policy, rank, load])] };
}
