import { type CURVE_AXES, isCutOff, type SweepCurves } from '@faircell/model';
import { BYTE_UNITS, extent, logAxis, spansFactor, TIME_UNITS, type Unit, unitFor } from './axes.ts';
import type { Drawing, Panel, Position } from './chart.ts';
import { type LegendEntry, underLegend } from './legend.ts';
import { PLOT_PX, penAt, penChannels, wrapped } from './style.ts';

export type CurveAxis = (typeof CURVE_AXES)[number];

export interface ErrorCurve {
  /** Curves with the same title share a panel. */
  panel: string;
  series: string;
  curves: SweepCurves;
}

interface ErrorCurves {
  axis: CurveAxis;
  /** Without a unit, which the data decides. */
  xTitle: string;
  seriesTitle: string;
  all: readonly ErrorCurve[];
}

/** Minutes would give a log axis ticks such as 0.001 min. */
const UNITS: Record<CurveAxis, readonly Unit[]> = {
  round: [['', 1]],
  timeMs: TIME_UNITS.slice(0, 2),
  bytes: BYTE_UNITS,
};
const MARKERS_PER_CURVE = 5;
/** Below the least tolerance that a run can have, a curve only shows rounding. */
const LEAST_SHOWN = 1e-11;
const ENDS = [
  { label: 'run cut off', marker: 'M-1,-1L1,1M-1,1L1,-1', fits: isCutOff },
  { label: 'run failed', marker: 'M-1.3,0L1.3,0M0,-1.3L0,1.3', fits: (outcome: string) => !isCutOff(outcome) },
];

/** The median load error of each series, in a band from its best seed to its worst, and where unfinished runs ended. */
export function errorCurves({ axis, xTitle, seriesTitle, all }: ErrorCurves): Drawing {
  const names = [...new Set(all.map(({ series }) => series))];
  const titles = [...new Set(all.map(({ panel }) => panel))];
  const pens = names.map((_, at) => penAt(at));
  const lastXs = all.flatMap(({ curves }) =>
    [curves[axis].at(-1)?.x ?? [], curves.ends.map((end) => end[axis])].flat(),
  );
  const [unit, size] = unitFor(extent(lastXs)[1], UNITS[axis]);
  // On a linear axis, one slow method would squeeze all others against the edge.
  const isLog = spansFactor(lastXs.filter(Boolean), 20);
  const isShown = ({ x }: { x: number }): boolean => !isLog || x > 0;
  const xs = [
    ...all.flatMap(({ curves }) => curves[axis].filter(isShown).map(({ x }) => x)),
    ...lastXs.filter(Boolean),
  ];
  const [from, to] = extent(xs.map((x) => x / size));
  const errors = all.flatMap(({ curves }) => [
    ...curves[axis].flatMap(({ least, greatest }) => [least, greatest]),
    ...curves.ends.map(({ loadError }) => loadError),
  ]);
  const [least, greatest] = extent(errors.map((error) => Math.max(error, LEAST_SHOWN)));
  const height = titles.length > 1 ? 120 : 180;
  const { color, shape, strokeDash } = penChannels(pens);

  const plotOf = (title: string): Panel => {
    const isLabelled = title === titles.at(-1);
    const x: Position = {
      field: 'x',
      type: 'quantitative',
      title: isLabelled ? (unit ? `${xTitle} (${unit})` : xTitle) : null,
      scale: { type: isLog ? 'log' : 'linear', domain: isLog ? [from, to * 1.2] : [0, to * 1.03], nice: false },
      axis: { ...(isLog ? logAxis([from, to]) : { tickCount: 6 }), labels: isLabelled },
    };
    const y = (field: string): Position => ({
      field,
      type: 'quantitative',
      title: 'Load error (relative)',
      scale: { type: 'log', domain: [least / 2, greatest * 2], nice: false },
      axis: { ...logAxis([least, greatest]), format: '.0e' },
    });
    const own = all.filter(({ panel }) => panel === title);
    const values = own.flatMap(({ series, curves }) => {
      const pen = names.indexOf(series);
      const points = curves[axis].filter(isShown).map((point) => ({ ...point, x: point.x / size, pen }));
      const marked = markedAmong(
        points.map(({ x }) => (isLog ? Math.log(x) : x)),
        (pen + 0.5) / names.length,
      );
      return points.map((point, at) => ({ ...point, isMarked: marked.has(at) }));
    });
    const ends = own.flatMap(({ series, curves }) =>
      curves.ends.map((end) => ({ ...end, x: end[axis] / size, pen: names.indexOf(series) })).filter(isShown),
    );
    return {
      ...(title && { title: { text: wrapped(title, PLOT_PX) } }),
      width: PLOT_PX,
      height,
      data: { values },
      transform: ['least', 'median', 'greatest'].map(floored),
      encoding: { x, color },
      layer: [
        { mark: { type: 'area', opacity: 0.18 }, encoding: { y: y('least'), y2: { field: 'greatest' } } },
        { mark: 'line', encoding: { y: y('median'), strokeDash } },
        { transform: [{ filter: 'datum.isMarked' }], mark: 'point', encoding: { y: y('median'), shape } },
        ...ENDS.map(({ marker, fits }) => ({
          data: { values: ends.filter(({ outcome }) => fits(outcome)) },
          transform: [floored('loadError')],
          mark: { type: 'point', shape: marker, size: 45 } as const,
          encoding: { y: y('loadError') },
        })),
      ],
    };
  };

  const outcomes = all.flatMap(({ curves }) => curves.ends.map(({ outcome }) => outcome));
  const entries: LegendEntry[] = [
    ...(names.length > 1 ? names.map((label, at) => ({ label, pen: pens[at]! })) : []),
    ...ENDS.filter(({ fits }) => outcomes.some(fits)).map((end) => ({ ...end, colour: 'black' })),
  ];
  return { spec: underLegend(seriesTitle, entries, titles.map(plotOf)), table: tableOf(axis, seriesTitle, all) };
}

function floored(field: string): { calculate: string; as: string } {
  return { calculate: `max(datum.${field}, ${LEAST_SHOWN})`, as: field };
}

/** The indices of a few evenly spread places. Each curve has its own phase, so that equal curves show all markers. */
function markedAmong(places: readonly number[], phase: number): Set<number> {
  const [first, last] = extent(places);
  const wanted = Array.from({ length: MARKERS_PER_CURVE }, (_, at) => (at + phase) / MARKERS_PER_CURVE);
  return new Set(wanted.map((share) => places.findIndex((place) => place >= first + share * (last - first))));
}

function tableOf(axis: CurveAxis, seriesTitle: string, all: readonly ErrorCurve[]): Drawing['table'] {
  const rows = all.flatMap(({ panel, series, curves }) => [
    ...curves[axis].map(({ x, least, median, greatest }) => [panel, series, x, median, least, greatest, '']),
    ...curves.ends.map((end) => [panel, series, end[axis], end.loadError, '', '', end.outcome]),
  ]);
  return [['panel', seriesTitle || 'series', axis, 'loadError', 'least', 'greatest', 'endOfRun'], ...rows];
}
