import type { SweepSummary } from '@faircell/model';
import { extent } from '../charts/axes.ts';
import type { ChartFolder } from '../charts/save.ts';
import { percent } from '../format.ts';
import { facts, html, type Markup, table, verdict } from '../html.ts';
import { CURVE_CHARTS, curveCharts } from './curve-charts.ts';
import { varyingParameters } from './layout.ts';
import { MEAN_CHARTS, meanCharts } from './mean-charts.ts';
import { summaryRows, tallyOf, totalsOf } from './summary-table.ts';

const STILL = 'Misplaced traffic is drawn only for a scenario with frames, or with events after the start.';
const MOVING = "Misplaced traffic is the mean up to the last frame, or over each run's own length without frames.";

export async function sweepReport(summary: SweepSummary, charts: ChartFolder): Promise<Markup> {
  const { planned, runs, converged, failed } = totalsOf(summary);
  const cells = summary.cells.filter((cell) => cell.runs > 0);
  const varying = varyingParameters(summary, cells);
  const [curves, means]: [Markup[], Markup[]] = [[], []];
  for (const chart of curveCharts(cells, varying)) curves.push(await charts.draw(chart));
  for (const chart of runs > 0 ? meanCharts(cells, varying, summary) : []) means.push(await charts.draw(chart));
  charts.removeUndrawn([...CURVE_CHARTS.map(({ name }) => name), ...MEAN_CHARTS]);

  const [head, ...rows] = summaryRows(summary);
  const hitRatios = cells.flatMap(({ measures }) => measures.hitRatio?.mean ?? []);
  const range = (values: number[], textOf: (value: number) => string): string =>
    [...new Set(extent(values).map(textOf))].join(' to ');
  const seedCounts = cells.map((cell) => cell.runs);
  return html`${runs < planned && verdict('bad', `Unfinished: ${runs} of ${planned} runs are done. Give the same command again to resume.`)}
${verdict(failed > 0 ? 'bad' : converged < runs ? 'open' : 'good', tallyOf(summary))}
<pre>${summary.command}</pre>
${facts([
  ['Runs', summary.real ? 'Real processes' : 'Simulated, in virtual time'],
  ['Seeds per combination', range(seedCounts, String)],
  ['Hit ratio', hitRatios.length > 0 && range(hitRatios, percent)],
])}
<h2>Summary</h2>
<p>Figures are means with 95% intervals. Those to the tolerance are over the runs that converged. A run is cut off when
it reaches <code>--max-rounds</code> or <code>--timeout</code>, and might have converged later. ${summary.isStill ? STILL : MOVING}</p>
${table(head!, rows, summary.parameters.length)}
<h2>Means over the seeds</h2>
<p>Bars are 95% intervals. "7 of 10" beside a point says that it is the mean of the 7 runs that converged.</p>
${means}
<h2>The load error as the runs went on</h2>
${curves.length > 0 ? curves : html`<p>This is drawn for up to 12 methods under up to 6 conditions, and 48 combinations in all, from the runs' traces. A sweep of the first release has none.</p>`}
<footer>faircell ${summary.faircell}</footer>`;
}
