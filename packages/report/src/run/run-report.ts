import { hasDisc, isCutOff } from '@faircell/model';
import { policyLoads } from '@faircell/solver';
import { coverageMap } from '../charts/coverage-map.ts';
import { linkMessages } from '../charts/link-messages.ts';
import { loadErrorChart } from '../charts/load-error.ts';
import { rankedLoads } from '../charts/ranked-loads.ts';
import type { ChartFolder } from '../charts/save.ts';
import { duration, percent, rounded } from '../format.ts';
import { facts, foldedTable, html, type Markup, table, verdict } from '../html.ts';
import type { StoredRun } from './read-run.ts';
import { trackingSection } from './tracking-section.ts';

/** Three more maps of a larger network would only make the page slow. */
const MOST_STATIONS_SIDE_BY_SIDE = 2000;
const MOST_EVENTS_UNFOLDED = 30;

interface ComparedRun extends StoredRun {
  policies: ReturnType<typeof policyLoads>;
}

export async function runReport(run: StoredRun, charts: ChartFolder): Promise<Markup> {
  const { result, scenario, seed } = run;
  const policies = policyLoads(scenario, seed, { fair: result.stations.map(({ optimalLoad }) => optimalLoad) });
  const compared = { ...run, policies };
  return html`${verdict(result.converged ? 'good' : isCutOff(result.outcome) ? 'open' : 'bad', result.message)}
${facts([
  ['Algorithm', result.algorithm],
  ['Stations', rounded(result.stations.length)],
  ['Rounds', rounded(result.rounds)],
  ['Rounds to tolerance', result.roundsToTolerance === null ? 'not reached' : rounded(result.roundsToTolerance)],
  ['Time', duration(result.timeMs)],
  ['Load error', result.loadError === null ? 'not finite' : rounded(result.loadError)],
  ['Tolerance', rounded(result.tolerance)],
  ['Hit ratio', percent(result.demand.cacheRelated / result.demand.total || 0)],
])}
${await trackingSection(run, charts)}
${await loadsSection(compared, charts)}
${await policiesSection(compared, charts)}
${await errorSection(run, charts)}
${await messagesSection(run, charts)}
<h2>Settings</h2>
${table(
  ['Setting', 'Value'],
  Object.entries(run.settings).map(([name, value]) => [
    name,
    typeof value === 'string' ? value : JSON.stringify(value),
  ]),
  2,
)}`;
}

async function loadsSection({ result, scenario }: ComparedRun, charts: ChartFolder): Promise<Markup> {
  const { stations, window } = scenario;
  const { demand } = result;
  const loads = result.stations.map(({ load }) => load);
  const names = new Map(stations.map(({ id, name }) => [id, name ? `${id} (${name})` : id]));
  const map = stations.every(hasDisc)
    ? await charts.draw({
        name: 'coverage-map',
        caption: 'Coverage discs, coloured by the load that each station reported at the end.',
        ...coverageMap(stations, window, [{ title: '', loads }]),
      })
    : html`<p>This scenario has no positions, so there is no map.</p>`;
  const rows = result.stations.map(({ id, state, load, optimalLoad }) => [
    names.get(id) ?? id,
    state,
    rounded(load, 7),
    rounded(optimalLoad, 7),
  ]);
  const ofTotal = (requests: number): string => rounded(requests < demand.total * 1e-12 ? 0 : requests, 5);
  return html`<h2>Loads at the end</h2>
${map}
${facts([
  ['Requests', ofTotal(demand.total)],
  ['Cache-related', ofTotal(demand.cacheRelated)],
  ['Cache-unrelated', ofTotal(demand.cacheUnrelated)],
  ['of which uncovered', demand.uncovered !== undefined && ofTotal(demand.uncovered)],
  ['of which uncached', demand.uncached !== undefined && ofTotal(demand.uncached)],
  ['Unserved', ofTotal(demand.unserved)],
  ['Overclaimed', ofTotal(demand.overclaimed)],
])}
${foldedTable('stations', ['Station', 'State', 'Load', 'Optimal load'], rows, 2)}`;
}

async function policiesSection({ result, scenario, policies }: ComparedRun, charts: ChartFolder): Promise<Markup> {
  const { stations, window } = scenario;
  const tiers = result.policies[0]?.tiers.map(({ tier }) => `Tier ${tier}`) ?? [];
  const rows = result.policies.map((summary) => [
    summary.policy,
    percent(summary.leastShare),
    percent(summary.greatestShare),
    summary.jainIndex.toFixed(4),
    ...summary.tiers.map(({ share }) => percent(share)),
  ]);
  const panels = policies.map(({ policy, loads }) => {
    const jainIndex = result.policies.find((summary) => summary.policy === policy)?.jainIndex;
    return {
      title: policy,
      subtitle: jainIndex === undefined ? undefined : `Jain's index ${jainIndex.toFixed(3)}`,
      loads,
    };
  });
  const maps =
    stations.length <= MOST_STATIONS_SIDE_BY_SIDE &&
    stations.every(hasDisc) &&
    (await charts.draw({
      name: 'policy-maps',
      caption: 'The same network under each policy.',
      ...coverageMap(stations, window, panels),
    }));
  const isMember = (_load: number, at: number): boolean => result.stations[at]!.state !== 'absent';
  const ranked = rankedLoads(policies.map(({ policy, loads }) => ({ policy, loads: loads.filter(isMember) })));
  return html`<h2>Policies</h2>
<p>Shares of the cache-related traffic. ${result.converged ? '' : 'The run did not converge: "fair" is the central optimum, which the stations did not reach.'}</p>
${table(['Policy', 'Least share', 'Greatest share', "Jain's index", ...tiers], rows)}
${maps}
${await charts.draw({ name: 'policy-loads', caption: 'Loads in order of size under each policy. Flatter is fairer.', ...ranked })}`;
}

async function errorSection({ result, trace, outages }: StoredRun, charts: ChartFolder): Promise<Markup> {
  const { timeline } = result;
  const marks = timeline.map(({ atMs }, index) => ({ atMs, label: String(index + 1) }));
  const rows = timeline.map(({ atMs, phase, description, recoveryMs }, index) => [
    index + 1,
    phase === 'end' ? `End: ${description}` : description,
    duration(atMs),
    recoveryMs === null ? 'not settled' : duration(recoveryMs),
  ]);
  const caption = `The largest relative gap between a station's load and its optimal load.${marks.length ? ' Numbers mark the events below.' : ''}`;
  const head = ['', 'Event', 'At', 'Settled again after'];
  const reached = result.reached.map(({ loadError, round, timeMs, bytes }) => [
    loadError.toExponential(),
    rounded(round),
    duration(timeMs),
    rounded(bytes),
  ]);
  return html`<h2>Load error</h2>
${trace.length ? await charts.draw({ name: 'load-error', caption, ...loadErrorChart(trace, result.tolerance, { events: marks, outages }) }) : html`<p>The run ended before any station reported.</p>`}
${reached.length > 0 && table(['Stayed within', 'From round', 'From time', 'Bytes sent by then'], reached)}
${rows.length > 0 && (rows.length > MOST_EVENTS_UNFOLDED ? foldedTable('events', head, rows, 2) : table(head, rows, 2))}`;
}

async function messagesSection({ result }: StoredRun, charts: ChartFolder): Promise<Markup> {
  const { messages, links, stations } = result;
  if (links.length === 0) return html`<h2>Messages</h2><p>No station sent a message to another.</p>`;
  const rows = links
    .toSorted((a, b) => b.sent - a.sent)
    .map(({ from, to, sent, resent, dropped, meanDelayMs }) => [
      from,
      to,
      rounded(sent),
      rounded(resent),
      rounded(dropped),
      duration(meanDelayMs),
    ]);
  const ids = stations.map(({ id }) => id);
  return html`<h2>Messages</h2>
${facts([
  ['Sent', rounded(messages.sent)],
  ['Bytes', messages.bytes !== undefined && rounded(messages.bytes)],
  ['Resent', rounded(messages.resent)],
  ['Dropped', rounded(messages.dropped)],
])}
${await charts.draw({ name: 'link-messages', caption: 'Messages on each directed link, resends and heartbeats included.', ...linkMessages(ids, links) })}
${foldedTable('links', ['Sender', 'Receiver', 'Sent', 'Resent', 'Dropped', 'Mean delay'], rows, 2)}`;
}
