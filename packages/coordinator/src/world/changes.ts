import { activeEvents, isScenarioChange, type ScenarioChange, type TimedEvent, withJoiners } from '@faircell/faults';
import { type Scenario, withOverrides } from '@faircell/model';

/** Stations that join without having left are absent until then. */
export function lateJoiners(events: readonly TimedEvent[]): Set<string> {
  const firstMoves = new Map<string, string>();
  for (const event of events.toSorted((a, b) => a.atMs - b.atMs).reverse()) {
    if (event.kind === 'join' || event.kind === 'leave') firstMoves.set(event.station, event.kind);
  }
  return new Set([...firstMoves].filter(([, kind]) => kind === 'join').map(([station]) => station));
}

/** Who is absent after these changes, of which a later one wins. */
export function absentAfter(changes: readonly ScenarioChange[], atFirst: ReadonlySet<string>): Set<string> {
  const absent = new Set(atFirst);
  for (const change of changes) {
    if (change.kind === 'leave') absent.add(change.station);
    else if (change.kind === 'join') absent.delete(change.station);
  }
  return absent;
}

/** The scenario after these changes, of which a later one wins. Absent stations stay in it, with empty caches. */
export function withChanges(
  scenario: Scenario,
  changes: readonly ScenarioChange[],
  absent: ReadonlySet<string>,
): Scenario {
  const caches = new Map(
    changes.flatMap((change) => (change.kind === 'cache' ? [[change.station, change.files]] : [])),
  );
  for (const id of absent) caches.set(id, []);
  const stations = scenario.stations.map((station) => {
    const cache = caches.get(station.id);
    return cache ? { ...station, cache } : station;
  });
  const demands = changes.flatMap((change) => (change.kind === 'demand' ? [{ ...change, demand: change.value }] : []));
  return withOverrides({ ...scenario, stations }, demands);
}

/** The scenario as the events have left it at one moment. */
export function scenarioAfterEvents(scenario: Scenario, events: readonly TimedEvent[], nowMs: number): Scenario {
  const changes = activeEvents(events.filter(isScenarioChange), nowMs);
  return withChanges(withJoiners(scenario, events), changes, absentAfter(changes, lateJoiners(events)));
}
