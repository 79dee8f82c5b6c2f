import type { StationResult } from '@faircell/model';
import type { Status } from '@faircell/wire';
import { Counter, Gauge, Registry } from 'prom-client';

type Series = [labels: Record<string, string>, value: number];

const STATES: StationResult['state'][] = ['waiting', 'working', 'settled', 'paused', 'down', 'absent'];

const SHARES = [
  ['misplaced', 'misplaced', 'The share of the traffic that is at the wrong station'],
  ['evenMisplaced', 'even_misplaced', 'The share that an even split would misplace'],
  ['unserved', 'unserved', 'The share of cache-related demand that has no live holder'],
  ['overload', 'overload', 'Load beyond the capacities, as a share of cache-related demand'],
] as const;

/** A status in Prometheus's text format. It is made afresh, so no series outlives its station or its run. */
export function metricsOf(connected: boolean, status: Status | undefined): Promise<string> {
  const registry = new Registry();
  const add = (name: string, help: string, values: number | Series[]): void => {
    const series: Series[] = typeof values === 'number' ? [[{}, values]] : values;
    const labelNames = Object.keys(series[0]?.[0] ?? {});
    const settings = { name: `faircell_${name}`, help, labelNames, registers: [registry] };
    const metric = name.endsWith('_total') ? new Counter(settings) : new Gauge(settings);
    for (const [labels, value] of series) {
      if (metric instanceof Gauge) metric.set(labels, value);
      else metric.inc(labels, value);
    }
  };

  add('nats_connected', '1 while the coordinator reaches NATS.', Number(connected));
  add('seeded', '1 once the stations have been seeded.', Number(status?.phase === 'running'));
  if (status?.phase === 'waiting') add('missing_stations', 'Stations that the run waits for.', status.missing.length);
  if (status?.phase !== 'running') return registry.metrics();

  const { result, faults, shares } = status;
  const { stations, links, messages, demand } = result;
  const perStation = (value: (station: StationResult) => number): Series[] =>
    stations.map((station) => [{ station: station.id }, value(station)]);
  const perLink = (key: 'sent' | 'dropped'): Series[] =>
    links.map((link) => [{ from: link.from, to: link.to }, link[key]]);

  add('run_info', "The run's method.", [[{ algorithm: result.algorithm, on_loss: status.onLoss }, 1]]);
  add('run_elapsed_seconds', 'Time since the stations were seeded.', status.elapsedMs / 1000);
  add('converged', '1 while the stations have settled within the tolerance of the optimum.', Number(result.converged));
  add('load_error_ratio', 'The largest relative difference between a load and its optimum.', result.loadError);
  add('tolerance_ratio', 'The load error that counts as converged.', result.tolerance);
  add('round', 'The furthest round of any station.', result.rounds);
  add('active_faults', 'Faults and scenario changes that hold now.', faults.filter(({ active }) => active).length);
  add(
    'stations',
    'Stations in each state.',
    STATES.map((state) => [{ state }, stations.filter((station) => station.state === state).length]),
  );
  add(
    'station_up',
    '1 while the station works or has settled.',
    perStation(({ state }) => Number(state === 'working' || state === 'settled')),
  );
  add(
    'station_load_requests',
    'The load that the station reports.',
    perStation(({ load }) => load),
  );
  add(
    'station_optimal_load_requests',
    "The station's load at the central optimum.",
    perStation(({ optimalLoad }) => optimalLoad),
  );
  add('cache_related_requests', 'Demand that some covering station caches.', demand.cacheRelated);
  add('unserved_requests', 'Cache-related demand that no station takes.', demand.unserved);
  add('overclaimed_requests', 'What stations take beyond the demand.', demand.overclaimed);
  add('hit_ratio', 'Cache-related demand as a share of all demand.', demand.hitRatio ?? 0);
  for (const [key, name, what] of SHARES) {
    const [recent, mean] = [shares.recent[key], shares.mean[key]];
    if (recent === undefined || mean === undefined) continue;
    add(`${name}_ratio`, `${what}, over the last second.`, recent);
    // An outage between two scrapes shows in no gauge, but it does in the rate of this.
    add(`${name}_seconds_total`, `${what}, added up over time.`, (Math.max(0, mean) * shares.atMs) / 1000);
  }
  add('message_bytes_total', 'The size of the messages between stations.', messages.bytes ?? 0);
  add('messages_sent_total', 'Messages between stations, with resends and heartbeats.', messages.sent);
  add('messages_dropped_total', 'Messages that a fault removed.', messages.dropped);
  add('messages_resent_total', 'Messages sent again for want of an answer.', messages.resent);
  add(
    'messages_discarded_total',
    'Messages that arrived and were not used.',
    (['undecodable', 'stale', 'foreign'] as const).map((reason) => [{ reason }, messages[reason]]),
  );
  add('link_messages_sent_total', 'Messages sent on one directed link.', perLink('sent'));
  add('link_messages_dropped_total', 'Messages that a fault removed from one directed link.', perLink('dropped'));
  return registry.metrics();
}
