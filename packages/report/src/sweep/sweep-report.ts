import type { SweepCell, SweepSummary } from '@faircell/model';
import type { Draw } from '../charts/save.ts';
import { rounded } from '../format.ts';
import { html, type Markup, table, verdict } from '../html.ts';
import { sweepCharts } from './sweep-charts.ts';

export async function sweepReport(summary: SweepSummary, draw: Draw): Promise<Markup> {
  const { cells, parameters } = summary;
  const total = (count: 'planned' | 'runs' | 'converged'): number => cells.reduce((sum, cell) => sum + cell[count], 0);
  const [planned, runs, converged] = [total('planned'), total('runs'), total('converged')];
  const figures: Markup[] = [];
  for (const { name, spec, caption } of sweepCharts(summary)) figures.push(await draw(name, spec, caption));
  const rows = cells.map((cell) => [
    ...cell.values,
    `${cell.converged} of ${cell.runs}`,
    Object.entries(cell.failures)
      .map(([outcome, count]) => `${count} ${outcome}`)
      .join(', '),
    withInterval(cell, 'roundsToTolerance', 1),
    withInterval(cell, 'timeToToleranceMs', 1 / 1000),
    withInterval(cell, 'messagesSent', 1),
    cell.worstLoadError === null ? '–' : rounded(cell.worstLoadError),
  ]);
  const head = [
    ...parameters,
    'Converged',
    'Failed',
    'Rounds to tolerance',
    'Time to tolerance (s)',
    'Messages sent',
    'Worst load error',
  ];
  return html`${runs < planned && verdict(false, `Unfinished: ${runs} of ${planned} runs are done. Give the same command again to resume.`)}
${verdict(converged === runs, `${converged} of ${runs} runs converged.`)}
<pre>${summary.command}</pre>
<h2>Charts</h2>
${figures}
<h2>Summary</h2>
<p>Means ± 95% intervals are over the runs that converged. The worst load error is over all runs.</p>
${table(head, rows, parameters.length)}
<footer>faircell ${summary.faircell}</footer>`;
}

function withInterval({ measures }: SweepCell, measure: string, factor: number): string {
  const value = measures[measure];
  if (!value) return '–';
  return rounded(value.mean * factor) + (value.ci95 === null ? '' : ` ± ${rounded(value.ci95 * factor, 2)}`);
}
