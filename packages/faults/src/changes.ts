import { DEFAULT_UTILITY, type RegionFileDemand, type Scenario, withOverrides } from '@faircell/model';
import { isScenarioChange, type ScenarioChange, type TimedEvent } from './events.ts';
import { activeEvents } from './timing.ts';

/** The scenario with every station that ever joins it. */
export function withJoiners(scenario: Scenario, events: readonly TimedEvent[]): Scenario {
  const stations = [...scenario.stations];
  const regions = [...scenario.regions];
  const known = new Set(stations.map(({ id }) => id));
  for (const event of events) {
    if (event.kind !== 'join' || !event.regions || known.has(event.station)) continue;
    known.add(event.station);
    stations.push({ id: event.station, cache: event.cache ?? [], utility: event.utility ?? DEFAULT_UTILITY });
    for (const region of event.regions) {
      regions[region] = { ...regions[region]!, coveredBy: [...regions[region]!.coveredBy, event.station] };
    }
  }
  return { ...scenario, stations, regions };
}

/** The scenario at one moment. Stations that have left, or have yet to join, are in it with empty caches. */
export function scenarioAt(
  base: Scenario,
  events: readonly TimedEvent[],
  nowMs: number,
): { scenario: Scenario; absent: Set<string> } {
  const changes = events.filter(isScenarioChange);
  const scenario = withJoiners(base, changes);
  const absent = lateJoiners(changes);
  const overrides: RegionFileDemand[] = [];
  const caches = new Map<string, string[]>();
  for (const change of activeEvents(changes, nowMs)) {
    if (change.kind === 'demand') overrides.push({ region: change.region, file: change.file, demand: change.value });
    else if (change.kind === 'cache') caches.set(change.station, change.files);
    else if (change.kind === 'leave') absent.add(change.station);
    else absent.delete(change.station);
  }
  scenario.stations = scenario.stations.map((station) => ({
    ...station,
    cache: absent.has(station.id) ? [] : (caches.get(station.id) ?? station.cache),
  }));
  return { scenario: withOverrides(scenario, overrides), absent };
}

/** Stations that join without having left are absent until then. */
function lateJoiners(changes: readonly ScenarioChange[]): Set<string> {
  const firstMoves = new Map<string, string>();
  for (const change of changes.toSorted((a, b) => a.atMs - b.atMs).reverse()) {
    if (change.kind === 'join' || change.kind === 'leave') firstMoves.set(change.station, change.kind);
  }
  return new Set([...firstMoves].filter(([, kind]) => kind === 'join').map(([station]) => station));
}
