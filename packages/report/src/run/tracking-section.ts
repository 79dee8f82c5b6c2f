import type { Experience } from '@faircell/model';
import { loadGaps, MOST_STATIONS_DRAWN, stationLoads } from '../charts/loads-over-time.ts';
import type { ChartFolder } from '../charts/save.ts';
import { sharesOverTime } from '../charts/shares-over-time.ts';
import { duration, percent } from '../format.ts';
import { html, type Markup, table } from '../html.ts';
import type { StoredRun } from './read-run.ts';

/** What users experienced while the run lasted. A run of the first release measured none of it. */
export async function trackingSection(run: StoredRun, charts: ChartFolder): Promise<Markup | undefined> {
  const { tracking } = run.result;
  if (!tracking) return undefined;
  const measures = (['misplaced', 'unserved', 'overload'] as const).filter((name) => tracking[name]);
  const splits: [string, Experience][] = [[run.result.algorithm, tracking], ...Object.entries(tracking.baselines)];
  const rows = splits.map(([name, experience]) => [
    name,
    ...measures.flatMap((name) => [percent(experience[name]?.mean ?? 0), percent(experience[name]?.worst ?? 0)]),
  ]);
  const head = ['Split', ...measures.flatMap((name) => [`Mean ${name}`, `Worst ${name}`])];
  return html`<h2>What users experienced</h2>
<p>Shares of the traffic over ${duration(tracking.durationMs)}. Misplaced traffic is at another station than the optimum
has it, and unserved traffic has no live holder. The splits below the first need no messages.</p>
${table(head, rows)}
${await figuresOf(run, charts)}`;
}

async function figuresOf({ result, tracking, loads, outages }: StoredRun, charts: ChartFolder): Promise<Markup[]> {
  const figures: Markup[] = [];
  const hasLasted = (loads.at(-1)?.timeMs ?? 0) > 0;
  const isLarge = result.stations.length > MOST_STATIONS_DRAWN;
  if (hasLasted) {
    const which = isLarge ? `The ${MOST_STATIONS_DRAWN} stations that strayed most: each one's` : "Each station's";
    const caption = `${which} part of the demand of the moment, against its optimal load. A peak of more than twice the greatest optimal load is clipped.`;
    figures.push(await charts.draw({ name: 'loads', caption, ...stationLoads(loads, outages) }));
  }
  if (hasLasted && isLarge) {
    const caption = 'How far all stations were from their optimal loads. The axis is logarithmic beyond ±1%.';
    figures.push(await charts.draw({ name: 'load-gaps', caption, ...loadGaps(loads, outages) }));
  }
  if (tracking.some(({ durationMs }) => durationMs > 0)) {
    const caption = 'The share of the traffic that was at the wrong station, beside what an even split would misplace.';
    figures.push(await charts.draw({ name: 'misplaced', caption, ...sharesOverTime(tracking, outages) }));
  }
  return figures;
}
