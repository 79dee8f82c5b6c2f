import { inWorkers } from '../workers.ts';
import type { Check } from './check.ts';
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
function paperRuns(runs: number, seed: number): PaperRun[] {
  const seeds = Array.from({ length: runs }, (_, run) => runSeed(seed, run));
  return seeds.flatMap((own) => PAPER_POINTS.map((point) => ({ ...point, seed: own })));
}

/** Both experiments, with the central optimum for `fair`. Sums go in the runs' order, whichever worker did them. */
export async function reproduceFigures(
  { runs, seed, workers }: ReproduceOptions,
  onRun: () => void,
): Promise<{ figures: FigureRow[]; differences: FigureRow[] }> {
  const measures: Measures[][] = PAPER_POINTS.map(() => []);
  const all = paperRuns(runs, seed);
  const onOutput = (output: Measures, index: number): void => {
    measures[index % PAPER_POINTS.length]![Math.floor(index / PAPER_POINTS.length)] = output;
    onRun();
  };
  await inWorkers({ job: 'measureRun', count: all.length, inputAt: (index) => all[index]!, onOutput }, workers);
  return {
    figures: PAPER_POINTS.flatMap((point, at) => figureRows(point, measures[at]!)),
    differences: PAPER_POINTS.flatMap((point, at) => differenceRows(point, measures[at]!)),
  };
}

/** Solves the first networks of every point again, with the distributed algorithm. */
export async function checkSample({ runs, seed, workers }: ReproduceOptions, onRun: () => void): Promise<Check[]> {
  const sample = paperRuns(runs, seed);
  const checks: Check[] = [];
  const onOutput = (check: Check, index: number): void => {
    checks[index] = check;
    onRun();
  };
  await inWorkers({ job: 'checkRun', count: sample.length, inputAt: (index) => sample[index]!, onOutput }, workers);
  return checks;
}
