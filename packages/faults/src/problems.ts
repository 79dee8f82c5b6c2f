import { formatDuration, knownFiles, knowsFile, type Scenario, suggestion } from '@faircell/model';
import { isLinkFault, type TimedEvent } from './events.ts';
import { unknownName } from './names.ts';
import type { Timing } from './timing.ts';

interface Problem {
  key: string;
  cause: string;
}

/** Which cached files that nobody asks for are refused. Release 0.1.0 allowed them all, and its files must still open. */
export type RefusedFiles = 'all' | 'misspelt' | 'none';

/** Finds what is wrong with an event that has the right shape, but does not fit the scenario or itself. */
export function problemFinder(
  scenario: Scenario,
  events: readonly TimedEvent[],
  refused: RefusedFiles,
): (event: TimedEvent) => Problem | undefined {
  const original = new Set(scenario.stations.map(({ id }) => id));
  const stations = new Set(original);
  // Events bring in a new file by caching it and asking for it. One of the two alone is a slip.
  const newlyCached = new Set(events.flatMap(filesCachedBy));
  const newlyRequested = filesRequestedBy(events);
  const introductions = new Map<string, TimedEvent>();
  for (const event of events) {
    if (event.kind !== 'join' || !event.regions || stations.has(event.station)) continue;
    stations.add(event.station);
    introductions.set(event.station, event);
  }
  const lastRegion = scenario.regions.length - 1;
  const noRegion = (key: string, region: number): Problem => ({
    key,
    cause: `there is no region ${region}: they are numbered from 0 to ${lastRegion}, as \`faircell expand\` lists them`,
  });

  return (event) => {
    if (event.kind === 'join') {
      const described = event.cache ?? event.regions ?? event.utility;
      if (described && stations.has(event.station) && introductions.get(event.station) !== event) {
        return {
          key: 'station',
          cause: `"${event.station}" is known already, so it joins with no cache, regions or utility`,
        };
      }
      if ((described || !stations.has(event.station)) && !(event.cache && event.regions)) {
        const cause = `"${event.station}" is new, so it needs a cache and regions${suggestion(event.station, original)}`;
        return { key: 'station', cause };
      }
      const beyond = event.regions?.find((region) => region > lastRegion);
      if (beyond !== undefined) return noRegion('regions', beyond);
      if (event.regions && new Set(event.regions).size < event.regions.length)
        return { key: 'regions', cause: 'names a region twice' };
    }
    for (const [key, value] of Object.entries(event)) {
      if (!['station', 'stations', 'from', 'to'].includes(key) || value === undefined) continue;
      const unknown = [value as string | string[]].flat().find((id) => !stations.has(id));
      if (unknown !== undefined) return { key, cause: unknownName('station', unknown, stations) };
    }
    if (event.kind === 'demand') {
      if (event.region > lastRegion) return noRegion('region', event.region);
      if (!knowsFile(scenario, event.file) && !newlyCached.has(event.file))
        return { key: 'file', cause: unknownName('file', event.file, [...newlyCached, ...knownFiles(scenario)]) };
    }
    for (const file of refused === 'none' ? [] : filesCachedBy(event)) {
      if (knowsFile(scenario, file) || newlyRequested.has(file)) continue;
      const known = [...newlyRequested, ...knownFiles(scenario)];
      if (refused === 'misspelt' && !suggestion(file, known)) continue;
      const cause = unknownName('file', file, known);
      return { key: event.kind === 'cache' ? 'files' : 'cache', cause: `${cause} (a new file needs a demand event)` };
    }
    return problemWithTiming(event) ?? contradictionIn(event);
  };
}

/** The files that events put into a cache, and that neither the scenario nor an event asks for. */
export function unrequestedFiles(scenario: Scenario, events: readonly TimedEvent[]): string[] {
  const requested = filesRequestedBy(events);
  return events.flatMap(filesCachedBy).filter((file) => !knowsFile(scenario, file) && !requested.has(file));
}

function filesRequestedBy(events: readonly TimedEvent[]): Set<string> {
  return new Set(events.flatMap((event) => (event.kind === 'demand' ? [event.file] : [])));
}

function filesCachedBy(event: TimedEvent): readonly string[] {
  if (event.kind === 'cache') return event.files;
  return event.kind === 'join' ? (event.cache ?? []) : [];
}

function problemWithTiming({ forMs, everyMs, times, untilMs }: Timing): Problem | undefined {
  if (everyMs === undefined) {
    if (times !== undefined) return { key: 'times', cause: 'needs "every", the time from one start to the next' };
    if (untilMs !== undefined) return { key: 'until', cause: 'is for an event with "every": use "for"' };
  } else if (forMs !== undefined && forMs >= everyMs) {
    return { key: 'for', cause: `must be shorter than "every", which is ${formatDuration(everyMs)}` };
  }
  return undefined;
}

function contradictionIn(event: TimedEvent): Problem | undefined {
  if (!isLinkFault(event)) return undefined;
  if (event.station !== undefined && (event.from ?? event.to) !== undefined) {
    return { key: 'station', cause: 'give either a station, or from and to' };
  }
  if (event.from !== undefined && event.from === event.to)
    return { key: 'to', cause: 'a link joins two different stations' };
  if (event.kind === 'burst-loss' && event.rate > event.length / (event.length + 1)) {
    return { key: 'length', cause: `bursts of ${event.length} cannot make up that rate: lengthen them, or lower it` };
  }
  if (event.kind === 'delay' && event.distribution === 'constant' && event.jitterMs > 0) {
    return { key: 'jitter', cause: 'a constant delay has no jitter' };
  }
  return undefined;
}
