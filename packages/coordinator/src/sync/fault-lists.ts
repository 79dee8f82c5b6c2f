import { endMs, isScenarioChange, isStationFault, type TimedEvent } from '@faircell/faults';
import { digest } from '@faircell/runs';
import type { World } from '../world/world.ts';

/** The faults that a station applies itself. */
export interface FaultList {
  faults: TimedEvent[];
  revision: string;
}

/**
 * Gives each station the faults on its outgoing links and on itself. Any two stations that cover one region count as
 * linked, so no change of caches or membership alters a list. `signalled` stations get no faults on themselves, since
 * real signals bring those about.
 */
export function faultListsOf(
  events: readonly TimedEvent[],
  world: World,
  signalled: boolean,
  nowMs: number,
): FaultList[] {
  // A crash that is over may still be news to its station. A link fault that is over is of no use.
  const faults = events.filter((event) =>
    isStationFault(event) ? !signalled : !isScenarioChange(event) && endMs(event) > nowMs,
  );
  const around = overlapFinder(world);
  const onAll: number[] = [];
  const onSome = new Map<string, number[]>();
  for (const [index, fault] of faults.entries()) {
    const senders = sendersOf(fault, around);
    if (!senders) onAll.push(index);
    for (const id of new Set(senders)) if (!onSome.get(id)?.push(index)) onSome.set(id, [index]);
  }

  const listOf = (indices: number[]): FaultList => {
    const listed = indices.sort((a, b) => a - b).map((index) => faults[index]!);
    return { faults: listed, revision: digest(listed) };
  };
  const common = listOf(onAll);
  return world.stations.map(({ id }) => (onSome.has(id) ? listOf([...onAll, ...onSome.get(id)!]) : common));
}

/** The stations that may have to apply a fault. Undefined if all do. */
function sendersOf(fault: TimedEvent, around: (id: string) => string[]): string[] | undefined {
  if (isStationFault(fault)) return [fault.station];
  if (fault.kind === 'partition') return fault.oneWay ? fault.stations : fault.stations.flatMap(around);
  if (isScenarioChange(fault)) return [];
  if (fault.from !== undefined) return [fault.from];
  const named = fault.station ?? fault.to;
  return named === undefined ? undefined : around(named);
}

/** Finds the stations that cover some region together with a given one, which is among them. */
function overlapFinder(world: World): (id: string) => string[] {
  let coversOf: Map<string, string[][]> | undefined;
  return (id) => {
    if (!coversOf) {
      coversOf = new Map(world.stations.map((station) => [station.id, []]));
      for (const { coveredBy } of world.scenario.regions)
        for (const station of coveredBy) coversOf.get(station)!.push(coveredBy);
    }
    return [...new Set(coversOf.get(id)!.flat())];
  };
}
