import { DEFAULT_UTILITY, type Scenario } from '@faircell/model';
import type { TimedEvent } from './events.ts';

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
