import { CURVE_AXES, LEAST_LOAD_ERROR, type SweepCurves, type TraceRow } from '@faircell/model';
import { median } from '../statistics.ts';
import type { SweepPlan } from './plan.ts';
import type { RunRecord } from './record.ts';

/** The load error from some moment on. The first three are in the order of `CURVE_AXES`. */
export type CurvePoint = [round: number, timeMs: number, bytes: number, loadError: number];

const LOAD_ERROR = 3;
const MOST_POINTS = 300;
const GRID_POINTS = 80;
/** No chart could show more cells than this, and the curves of more runs would fill the memory. */
const MOST_CELLS = 48;
const MOST_RUNS = 10_000;

export function keepsCurves({ cells, seeds }: SweepPlan): boolean {
  return cells.length <= MOST_CELLS && cells.length * seeds.length <= MOST_RUNS;
}

/** A long trace loses the rows in which the error has hardly moved, so every jump keeps its place. */
export function curveOf(trace: readonly TraceRow[]): CurvePoint[] {
  const all = trace.map(({ round, timeMs, bytes = 0, loadError }): CurvePoint => {
    const finite = Number.isFinite(loadError) ? loadError : Number.MAX_SAFE_INTEGER;
    return [round, timeMs, bytes, Number(Math.max(finite, LEAST_LOAD_ERROR).toPrecision(4))];
  });
  let kept = all;
  for (let leastDecades = 0.01; kept.length > MOST_POINTS; leastDecades *= 1.5) {
    kept = [all[0]!];
    for (const point of all.slice(1, -1)) {
      if (Math.abs(Math.log10(point[LOAD_ERROR] / kept.at(-1)![LOAD_ERROR])) >= leastDecades) kept.push(point);
    }
    kept.push(all.at(-1)!);
  }
  return kept;
}

/** The runs of one cell as a band along each axis, with the last point of each run that did not converge. */
export function curvesOf(runs: readonly RunRecord[]): SweepCurves | undefined {
  const traced = runs.flatMap(({ outcome, curve }) => (curve?.length ? [{ outcome, curve }] : []));
  if (traced.length === 0) return undefined;
  const unfinished = traced.filter(({ outcome }) => outcome !== 'converged');
  const [round, timeMs, bytes] = CURVE_AXES.map((_, axis) => {
    const endOf = ({ curve }: { curve: CurvePoint[] }): number => curve.at(-1)![axis]!;
    // A run that converged stays where it is. Of any other, nothing is known past its end.
    const end = unfinished.length > 0 ? Math.min(...unfinished.map(endOf)) : Math.max(...traced.map(endOf));
    const curves = traced.map(({ curve }) => curve);
    return bandAlong(axis, curves, end);
  });
  const ends = unfinished.map(({ outcome, curve }) => {
    const [round, timeMs, bytes, loadError] = curve.at(-1)!;
    return { outcome, round, timeMs, bytes, loadError };
  });
  return { round: round!, timeMs: timeMs!, bytes: bytes!, ends };
}

function bandAlong(axis: number, curves: readonly CurvePoint[][], end: number): SweepCurves['round'] {
  const start = Math.max(...curves.map(([first]) => first![axis]!));
  const changes = curves.flatMap((curve) => curve.map((point) => point[axis]!).filter((x) => x >= start && x <= end));
  return gridOver([...new Set(changes)].sort((a, b) => a - b)).map((x) => {
    const errors = curves.map((curve) => curve.findLast((point) => point[axis]! <= x)![LOAD_ERROR]);
    return { x, least: Math.min(...errors), median: median(errors), greatest: Math.max(...errors) };
  });
}

/** Some of the sorted values: close together where they are, and with both sides of every wide gap. */
function gridOver(values: readonly number[]): number[] {
  const stride = Math.ceil(values.length / GRID_POINTS);
  const width = (values.at(-1)! - values[0]!) / GRID_POINTS;
  const slotOf = (at: number): number => Math.floor(values[at]! / width);
  return values.filter(
    (_, at) =>
      at % stride === 0 || at === values.length - 1 || slotOf(at) !== slotOf(at - 1) || slotOf(at + 1) - slotOf(at) > 1,
  );
}
