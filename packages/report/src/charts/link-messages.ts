import type { TopLevelSpec } from 'vega-lite';
import type { Drawing, Panel } from './chart.ts';
import { underLegend } from './legend.ts';
import { asText, FONT_PX } from './style.ts';

export interface LinkMessages {
  from: string;
  to: string;
  sent: number;
  dropped: number;
}

/** With more stations, their names would not fit along a column. */
const MOST_IN_MATRIX = 22;
const MOST_BARS = 25;
const FATES = [
  { label: 'not dropped', fill: '#9ecae1' },
  { label: 'dropped', fill: '#8c2d04' },
];

/** Every directed link as a cell of a matrix; in a large network, the busiest links as bars. */
export function linkMessages(stationIds: readonly string[], links: readonly LinkMessages[]): Drawing {
  return {
    spec: stationIds.length <= MOST_IN_MATRIX ? matrices(stationIds, links) : busiest(links),
    table: [
      ['from', 'to', 'sent', 'dropped'],
      ...links.map(({ from, to, sent, dropped }) => [from, to, sent, dropped]),
    ],
  };
}

function matrices(stationIds: readonly string[], links: readonly LinkMessages[]): TopLevelSpec {
  const domain = stationIds.map(asText);
  const side = Math.min(Math.max(13 * domain.length, 100), 200);
  const axis = { labelFontSize: Math.min(FONT_PX, side / domain.length), labelLimit: 60 };
  const values = links.map(({ from, to, sent, dropped }) => ({
    from: asText(from),
    to: asText(to),
    sent,
    dropped: sent ? (100 * dropped) / sent : 0,
  }));
  const matrix = (field: string, title: string[], scheme: 'blues' | 'oranges'): Panel => ({
    width: side,
    height: side,
    mark: { type: 'rect', stroke: 'white', strokeWidth: 0.5 },
    encoding: {
      x: { field: 'to', type: 'nominal', title: 'Receiver', scale: { domain }, axis },
      y: { field: 'from', type: 'nominal', title: 'Sender', scale: { domain }, axis },
      color: {
        field,
        type: 'quantitative',
        scale: { scheme, zero: true },
        legend: { title, gradientLength: 70, gradientThickness: 10, offset: 8, tickCount: 3 },
      },
    },
  });
  const dropped = links.some((link) => link.dropped > 0) ? [matrix('dropped', ['Dropped', '(%)'], 'oranges')] : [];
  return {
    data: { values },
    spacing: 10,
    vconcat: [matrix('sent', ['Messages', 'sent'], 'blues'), ...dropped],
    resolve: { scale: { color: 'independent' } },
  };
}

function busiest(links: readonly LinkMessages[]): TopLevelSpec {
  const values = links
    .toSorted((a, b) => b.sent - a.sent)
    .slice(0, MOST_BARS)
    .flatMap(({ from, to, sent, dropped }) => [
      { link: `${from} → ${to}`, fill: FATES[0]!.fill, start: 0, end: sent - dropped },
      { link: `${from} → ${to}`, fill: FATES[1]!.fill, start: sent - dropped, end: sent },
    ]);
  const title = `The ${values.length / 2} busiest of ${links.length.toLocaleString('en-US')} links`;
  const bars: Panel = {
    width: 195,
    height: { step: 11 },
    data: { values },
    mark: 'bar',
    encoding: {
      y: { field: 'link', type: 'nominal', title, sort: null, axis: { labelFontSize: FONT_PX - 1, labelLimit: 120 } },
      x: { field: 'start', type: 'quantitative', title: 'Messages sent' },
      x2: { field: 'end' },
      color: { field: 'fill', type: 'nominal', scale: null },
    },
  };
  return underLegend('', FATES, [bars]);
}
