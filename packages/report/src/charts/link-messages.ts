import type { TopLevelSpec } from 'vega-lite';
import { COLOURS, category } from './render.ts';

export interface LinkMessages {
  from: string;
  to: string;
  sent: number;
  dropped: number;
}

const MOST_IN_MATRIX = 70;
const MOST_BARS = 40;

/** Every directed link as a cell of a matrix; in a large network, the busiest links as bars. */
export function linkMessages(stationIds: readonly string[], links: readonly LinkMessages[]): TopLevelSpec {
  return stationIds.length <= MOST_IN_MATRIX ? matrices(stationIds, links) : busiest(links);
}

function matrices(stationIds: readonly string[], links: readonly LinkMessages[]): TopLevelSpec {
  const domain = stationIds.map(category);
  const side = Math.min(Math.max(28 * domain.length, 160), domain.length > 30 ? 640 : 310);
  const axis = { labelFontSize: Math.min(12, Math.floor(side / domain.length)), labelLimit: 120 };
  const values = links.map(({ from, to, sent, dropped }) => ({
    from: category(from),
    to: category(to),
    sent,
    dropped: sent ? (100 * dropped) / sent : 0,
  }));
  const matrix = (field: string, title: string[], scheme: 'blues' | 'oranges') =>
    ({
      width: side,
      height: side,
      mark: { type: 'rect', stroke: 'white', strokeWidth: 0.5 },
      encoding: {
        x: { field: 'to', type: 'nominal', title: 'Receiver', scale: { domain }, axis },
        y: { field: 'from', type: 'nominal', title: 'Sender', scale: { domain }, axis },
        color: { field, type: 'quantitative', scale: { scheme, zero: true }, legend: { title, gradientLength: 120 } },
      },
    }) as const;
  const dropped = links.some((link) => link.dropped > 0) ? [matrix('dropped', ['Dropped', '(%)'], 'oranges')] : [];
  return {
    data: { values },
    columns: side > 310 ? 1 : 2,
    concat: [matrix('sent', ['Messages', 'sent'], 'blues'), ...dropped],
    resolve: { scale: { color: 'independent' } },
  };
}

function busiest(links: readonly LinkMessages[]): TopLevelSpec {
  const values = links
    .toSorted((a, b) => b.sent - a.sent)
    .slice(0, MOST_BARS)
    .flatMap(({ from, to, sent, dropped }) => [
      { link: `${from} → ${to}`, fate: 'not dropped', messages: sent - dropped },
      { link: `${from} → ${to}`, fate: 'dropped', messages: dropped },
    ]);
  return {
    title: `The ${values.length / 2} busiest of ${links.length.toLocaleString('en-US')} links`,
    width: 560,
    height: { step: 14 },
    data: { values },
    mark: 'bar',
    encoding: {
      y: { field: 'link', type: 'nominal', title: 'Link', sort: null, axis: { labelFontSize: 11, labelLimit: 260 } },
      x: { field: 'messages', type: 'quantitative', title: 'Messages sent' },
      color: { field: 'fate', scale: { domain: ['not dropped', 'dropped'], range: COLOURS }, legend: { title: null } },
    },
  };
}
