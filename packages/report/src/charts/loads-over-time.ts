import type { LoadRow } from '@faircell/model';
import { extent, spansFactor } from './axes.ts';
import type { Drawing, Layer, Panel, Position } from './chart.ts';
import { underLegend } from './legend.ts';
import { asText, PLOT_PX } from './style.ts';
import { OUTAGE_SHADE, type Outage, shading, timeAxis, withOutages } from './time-axis.ts';

export const MOST_STATIONS_DRAWN = 12;

const COLUMNS = 3;
const SPACING_PX = 7;
const TICK_LABEL_PX = 24;
/** The served load is drawn wide and pale, so that the optimum shows on top of it where the two agree. */
const SERVED = { colour: '#56b4e9', dash: [1, 0], widthPx: 2.4 };
const OPTIMAL = { colour: '#000000', dash: [2.5, 1.5], widthPx: 0.9 };
const OWN_OUTAGE_SHADE = { label: 'this station is away', fill: '#aaaaaa' };

/** A small plot for each station, of its served load and its optimal load. Of many, those that strayed most. */
export function stationLoads(loads: readonly LoadRow[], outages: readonly Outage[]): Drawing {
  const shown = mostAstray(groupedBy(loads, ({ station }) => station));
  const rows = shown.flatMap(([, own]) => own);
  const columns = Math.min(shown.length > 4 ? COLUMNS : 2, shown.length);
  const tops = shown.map(([, own]) => axisTopFor(own));
  // On one scale with a far busier station, a small one would be a flat line.
  const hasOwnScales = spansFactor(tops.filter(Boolean), 3);
  const width = (PLOT_PX - (columns - 1) * (SPACING_PX + (hasOwnScales ? TICK_LABEL_PX : 0))) / columns;
  const time = timeAxis(loads.at(-1)!.timeMs, 4);

  const plots = shown.map(([id, values], at): Panel => {
    const [isLeft, isBottom] = [at % columns === 0, at >= shown.length - columns];
    const top = (hasOwnScales && tops[at]) || extent(tops)[1] || 1;
    const isLabelled = isLeft || hasOwnScales;
    const x: Position = { ...time, title: isBottom ? time.title : null, axis: { ...time.axis, labels: isBottom } };
    const line = (field: string, { colour, dash, widthPx }: typeof SERVED): Layer => ({
      mark: { type: 'line', color: colour, strokeDash: dash, strokeWidth: widthPx, strokeJoin: 'round', clip: true },
      encoding: {
        x,
        y: {
          field,
          type: 'quantitative',
          title: isLeft ? 'Requests' : null,
          scale: { domain: [0, top], nice: false },
          axis: { tickCount: 3, labels: isLabelled, ticks: isLabelled, labelExpr: "format(datum.value, '~s')" },
        },
      },
    });
    const own = outages.filter(({ station }) => station === id);
    return {
      title: { text: asText(id), limit: width },
      width,
      height: shown.length > 4 ? 58 : 90,
      data: { values },
      layer: [
        shading(outages, x),
        shading(own, x, OWN_OUTAGE_SHADE.fill),
        line('servedLoad', SERVED),
        line('optimalLoad', OPTIMAL),
      ],
    };
  });
  const entries = [
    { label: 'served load', pen: SERVED },
    { label: 'optimal load', pen: OPTIMAL },
    ...(outages.length > 0 ? [OUTAGE_SHADE] : []),
    ...(outages.some(({ station }) => shown.some(([id]) => id === station)) ? [OWN_OUTAGE_SHADE] : []),
  ];
  const table = [
    ['timeMs', 'station', 'servedLoad', 'optimalLoad'],
    ...rows.map(({ timeMs, station, servedLoad, optimalLoad }) => [timeMs, station, servedLoad, optimalLoad]),
  ];
  return {
    spec: underLegend('', entries, [{ columns, spacing: SPACING_PX, concat: plots }]),
    table: withOutages(table, outages),
  };
}

/** All stations in one plot: how far their served loads are from the optimal ones, as bands that hold most and all. */
export function loadGaps(loads: readonly LoadRow[], outages: readonly Outage[]): Drawing {
  const values = groupedBy(loads, ({ timeMs }) => timeMs).flatMap(([timeMs, rows]) => {
    const gaps = rows
      .filter(({ optimalLoad }) => optimalLoad > 0)
      .map(({ servedLoad, optimalLoad }) => 100 * (servedLoad / optimalLoad - 1))
      .sort((a, b) => a - b);
    const at = (share: number): number => gaps[Math.round(share * (gaps.length - 1))]!;
    return gaps.length > 0
      ? { timeMs, least: at(0), p10: at(0.1), median: at(0.5), p90: at(0.9), greatest: at(1) }
      : [];
  });
  const x = timeAxis(loads.at(-1)!.timeMs, 7);
  // Linear near zero and logarithmic beyond, so that one station far off does not flatten all the others.
  const y = (field: string): Position => ({
    field,
    type: 'quantitative',
    title: 'Served load above the optimal (%)',
    scale: { type: 'symlog', nice: false, padding: 4 },
    axis: { values: [-100, -10, -1, 0, 1, 10, 100, 1000, 10_000], format: ',d' },
  });
  const bands = [
    { label: 'all stations', fill: '#9ecae1', low: 'least', high: 'greatest' },
    { label: 'the middle 80%', fill: '#3182bd', low: 'p10', high: 'p90' },
  ];
  const median = { colour: '#000000', dash: [1, 0] };
  const entries = [...bands, { label: 'median', pen: median }, ...(outages.length > 0 ? [OUTAGE_SHADE] : [])];
  const plot: Panel = {
    width: PLOT_PX,
    height: 170,
    data: { values },
    layer: [
      shading(outages, x),
      ...bands.map(({ fill, low, high }) => ({
        mark: { type: 'area', fill, stroke: '#08519c', strokeWidth: 0.3 } as const,
        encoding: { x, y: y(low), y2: { field: high } },
      })),
      { mark: { type: 'line', color: median.colour }, encoding: { x, y: y('median') } },
    ],
  };
  const table = [['timeMs', 'least', 'p10', 'median', 'p90', 'greatest'], ...values.map(Object.values)];
  return { spec: underLegend('', entries, [plot]), table: withOutages(table, outages) };
}

/** A station may start far above its optimal load. That peak is clipped, or it would flatten all the rest. */
function axisTopFor(rows: readonly LoadRow[]): number {
  const [, optimal] = extent(rows.map(({ optimalLoad }) => optimalLoad));
  const [, served] = extent(rows.map(({ servedLoad }) => servedLoad));
  return 1.1 * Math.max(optimal, Math.min(served, 2 * optimal));
}

/** Those whose served load was furthest from the optimal one, summed over time, in their own order. */
function mostAstray(stations: [string, LoadRow[]][]): [string, LoadRow[]][] {
  const gapOverTime = (rows: LoadRow[]): number =>
    rows.reduce((sum, { timeMs, servedLoad, optimalLoad }, at) => {
      return sum + Math.abs(servedLoad - optimalLoad) * ((rows[at + 1]?.timeMs ?? timeMs) - timeMs);
    }, 0);
  return stations
    .map(([, rows], at) => ({ at, gap: gapOverTime(rows) }))
    .sort((a, b) => b.gap - a.gap)
    .slice(0, MOST_STATIONS_DRAWN)
    .sort((a, b) => a.at - b.at)
    .map(({ at }) => stations[at]!);
}

function groupedBy<Key>(rows: readonly LoadRow[], keyOf: (row: LoadRow) => Key): [Key, LoadRow[]][] {
  const groups = new Map<Key, LoadRow[]>();
  for (const row of rows) {
    if (!groups.has(keyOf(row))) groups.set(keyOf(row), []);
    groups.get(keyOf(row))!.push(row);
  }
  return [...groups];
}
