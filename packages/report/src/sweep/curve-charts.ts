import type { SweepCell } from '@faircell/model';
import type { Chart } from '../charts/chart.ts';
import { errorCurves } from '../charts/error-curves.ts';
import { labelOf, type Parameter, titleOf } from './layout.ts';

export const CURVE_CHARTS = [
  { name: 'error-by-rounds', axis: 'round', xTitle: 'Rounds', spent: 'rounds' },
  { name: 'error-by-time', axis: 'timeMs', xTitle: 'Time', spent: 'time' },
  { name: 'error-by-bytes', axis: 'bytes', xTitle: 'Sent by all stations', spent: 'bytes sent, resends included' },
] as const;

const METHOD_PARAMETER = /^(?:algorithm|variant|on-?loss|rho|alpha|epsilon|param\..*)$/i;
const MOST_SERIES = 12;
const MOST_PANELS = 6;

/** A curve for each method, and a panel for each combination of the rest. None if they would not fit a page. */
export function curveCharts(cells: readonly SweepCell[], varying: readonly Parameter[]): Chart[] {
  const methods = varying.filter(({ name }) => METHOD_PARAMETER.test(name));
  const inSeries = methods.length > 0 ? methods : varying.slice(-1);
  const inPanels = varying.filter((parameter) => !inSeries.includes(parameter));
  const all = cells.flatMap((cell) => {
    const panel = inPanels.map(({ title, labelOf }) => `${title} ${labelOf(cell)}`).join(', ');
    return cell.curves ? { panel, series: labelOf(inSeries, cell), curves: cell.curves } : [];
  });
  const count = (key: 'panel' | 'series'): number => new Set(all.map((curve) => curve[key])).size;
  if (count('series') > MOST_SERIES || count('panel') > MOST_PANELS) return [];
  const seriesTitle = count('series') > 1 ? titleOf(inSeries) : '';
  const ends = all.some(({ curves }) => curves.ends.length > 0)
    ? ' A cross shows how far a run got that did not converge, and its line ends with the first such run.'
    : '';
  // With no delay, virtual time can stand still for a whole run.
  const hasLength = ({ axis }: (typeof CURVE_CHARTS)[number]): boolean =>
    all.some(({ curves }) => curves[axis].some(({ x }) => x > 0));
  return CURVE_CHARTS.filter(hasLength).map(({ name, axis, xTitle, spent }) => ({
    name,
    caption: `The load error against ${spent}. A line is the median over the seeds, and its band spans them all.${ends}`,
    ...errorCurves({ axis, xTitle, seriesTitle, all }),
  }));
}
