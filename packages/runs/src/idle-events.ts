import { isLinkFault, isScenarioChange, type LinkFault, type Partition, touchesLink } from '@faircell/faults';
import { bucketsOf } from '@faircell/model';
import type { Experiment } from './experiment.ts';

/** Faults on links that do not exist. Where the scenario changes, links may yet come, and nothing is said. */
export function faultsOnNoLink({ scenario, events }: Experiment): (LinkFault | Partition)[] {
  const faults = events.filter((event) => isLinkFault(event) || event.kind === 'partition');
  if (faults.length === 0 || events.some(isScenarioChange)) return [];
  const ids = scenario.stations.map(({ id }) => id);
  const sharing = new Map(ids.map((id): [string, number[][]] => [id, []]));
  for (const { holders } of bucketsOf(scenario)) for (const holder of holders) sharing.get(ids[holder]!)!.push(holders);

  const isOnLinkOf = (fault: LinkFault | Partition, id: string): boolean => {
    const touches = (other: string): boolean =>
      other !== id && (touchesLink(fault, id, other) || touchesLink(fault, other, id));
    return sharing.get(id)!.some((holders) => holders.some((holder) => touches(ids[holder]!)));
  };
  return faults.filter((fault) => !(stationsNamedBy(fault) ?? ids).some((id) => isOnLinkOf(fault, id)));
}

/** Each link that the fault is on has one of these at an end. Undefined for a fault on every link. */
function stationsNamedBy(fault: LinkFault | Partition): string[] | undefined {
  if (fault.kind === 'partition') return fault.stations;
  const id = fault.station ?? fault.from ?? fault.to;
  return id === undefined ? undefined : [id];
}
