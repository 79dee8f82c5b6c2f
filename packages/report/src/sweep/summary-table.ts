import { cutOffCount, isCutOff, type SweepCell, type SweepSummary } from '@faircell/model';
import { rounded } from '../format.ts';

export function totalsOf({
  cells,
}: SweepSummary): Record<'planned' | 'runs' | 'converged' | 'cutOff' | 'failed', number> {
  const total = (countOf: (cell: SweepCell) => number): number => cells.reduce((sum, cell) => sum + countOf(cell), 0);
  const [runs, converged, cutOff] = [total((cell) => cell.runs), total((cell) => cell.converged), total(cutOffCount)];
  return { planned: total((cell) => cell.planned), runs, converged, cutOff, failed: runs - converged - cutOff };
}

/** How the runs ended, as a sentence. */
export function tallyOf(summary: SweepSummary): string {
  const { runs, converged, cutOff, failed } = totalsOf(summary);
  const parts = [
    `${converged} of ${runs} runs converged`,
    cutOff > 0 && `${cutOff} ${cutOff === 1 ? 'was' : 'were'} cut off`,
    failed > 0 && `${failed} failed`,
  ];
  return `${parts.filter(Boolean).join(', ')}.`;
}

/** A head and a row for each cell, for the page and the terminal. A column with nothing to say is left out. */
export function summaryRows({ parameters, cells, isStill }: SweepSummary): string[][] {
  const hitRatios = new Set(cells.flatMap(({ measures }) => measures.hitRatio?.mean ?? []));
  const columns: [string, (cell: SweepCell) => string][] = [
    ['converged', ({ converged, runs }) => `${converged} of ${runs}`],
    ['rounds to tolerance', mean('roundsToTolerance', 1)],
    ['seconds to tolerance', mean('timeToToleranceMs', 1e-3)],
    ['kB to tolerance', mean('bytesToTolerance', 1e-3)],
    ['misplaced (%)', isStill ? () => '' : mean('tracking.misplaced', 100)],
    ['hit ratio (%)', hitRatios.size > 1 ? mean('hitRatio', 100) : () => ''],
    ['cut off', cutOffText],
    ['failed', failuresText],
  ];
  const shown = columns.filter(([, textOf]) => cells.some(textOf));
  return [
    [...parameters, ...shown.map(([title]) => title)],
    ...cells.map((cell) => [...cell.values, ...shown.map(([, textOf]) => textOf(cell) || '-')]),
  ];
}

function mean(measure: string, factor: number): (cell: SweepCell) => string {
  return ({ measures }) => {
    const value = measures[measure];
    if (!value) return '';
    return rounded(value.mean * factor) + (value.ci95 === null ? '' : ` ± ${rounded(value.ci95 * factor, 2)}`);
  };
}

function cutOffText(cell: SweepCell): string {
  const { cutOff } = cell;
  if (!cutOff) return String(cutOffCount(cell) || '');
  const error = cutOff.loadError?.toExponential(1) ?? 'infinite';
  return `${cutOff.runs}, by round ${rounded(cutOff.rounds)}, error ≤ ${error}`;
}

function failuresText({ failures }: SweepCell): string {
  return Object.entries(failures)
    .filter(([outcome]) => !isCutOff(outcome))
    .map(([outcome, count]) => `${count} ${outcome}`)
    .join(', ');
}
