import { isLinkFault, isScenarioChange, type TimedEvent, touchesLink } from '@faircell/faults';
import { bucketsOf, neighbourLists } from '@faircell/model';
import type { Experiment } from './experiment.ts';

/** Faults on links that do not exist. Where the scenario changes, links may yet come, and nothing is said. */
export function faultsOnNoLink({ scenario, events }: Experiment): TimedEvent[] {
  const faults = events.filter((event) => isLinkFault(event) || event.kind === 'partition');
  if (faults.length === 0 || events.some(isScenarioChange)) return [];
  const { stations } = scenario;
  const neighbours = neighbourLists(stations.length, bucketsOf(scenario));
  return faults.filter(
    (fault) =>
      !neighbours.some((others, from) => others.some((to) => touchesLink(fault, stations[from]!.id, stations[to]!.id))),
  );
}
