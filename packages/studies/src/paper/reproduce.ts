import { inWorkers } from '../workers.ts';
import { PAPER_POINTS, type PaperRun, runSeed } from './experiments.ts';
import { differenceRows, type FigureRow, figureRows } from './figures.ts';
import type { Measures } from './measure.ts';

export interface ReproduceOptions {
  /** Per point. */
  runs: number;
  seed: number;
  workers: number;
}

/** The first runs of every point. The points take turns, so that the pace so far foretells the rest. */
export function paperRuns(runs: number, seed: number): PaperRun[] {
  const seeds = Array.from({ length: runs }, (_, run) => runSeed(seed, run));
  return seeds.flatMap((own) => PAPER_POINTS.map((point) => ({ ...point, seed: own })));
}

/** Both experiments, with the central optimum for `fair`. Sums go in the runs' order, whichever worker did them. */
export async function reproduceFigures(
  { runs, seed, workers }: ReproduceOptions,
  onRun: () => void,
): Promise<{ figures: FigureRow[]; differences: FigureRow[] }> {
  const measures: Measures[][] = PAPER_POINTS.map(() => []);
  await inWorkers('measureRun', paperRuns(runs, seed), workers, (output, index) => {
    measures[index % PAPER_POINTS.length]![Math.floor(index / PAPER_POINTS.length)] = output;
    onRun();
  });
  return {
    figures: PAPER_POINTS.flatMap((point, at) => figureRows(point, measures[at]!)),
    differences: PAPER_POINTS.flatMap((point, at) => differenceRows(point, measures[at]!)),
  };
}
