import { endMs, isStationFault, type TimedEvent, touchesLink } from '@faircell/faults';
import type { Experiment, Settings } from '@faircell/runs';
import { digest } from '@faircell/runs';
import type { Assignment, StationSettings } from '@faircell/wire';
import type { World } from './world.ts';

export function stationSettings({
  onLoss,
  tolerance,
  paceMs,
  deadAfterMs,
  rho,
  alpha,
  epsilon,
  params,
}: Settings): StationSettings {
  const paper = rho !== undefined && alpha !== undefined && epsilon !== undefined ? { rho, alpha, epsilon } : undefined;
  return { onLoss, tolerance, paceMs, deadAfterMs, params: paper ?? params };
}

/** `signalled` stations get no faults on themselves, since real signals bring those about. */
export function assignmentsOf(
  { events, settings }: Experiment,
  world: World,
  attempt: number,
  signalled: boolean,
  nowMs: number,
): Assignment[] {
  const common = {
    attempt,
    settings: stationSettings(settings),
    algorithm: settings.algorithm,
    logLevel: settings.logLevel,
    seed: settings.seed,
  };
  // A crash that is over may still be news to its station. A link fault that is over is of no use.
  const current = events.filter((event) => isStationFault(event) || endMs(event) > nowMs);
  return world.slices.map((slice, index) => {
    const neighbours = world.neighbours[index]!.map((neighbour) => world.slices[neighbour]!.id);
    const concerns = (event: TimedEvent): boolean =>
      isStationFault(event)
        ? !signalled && event.station === slice.id
        : neighbours.some((to) => touchesLink(event, slice.id, to));
    const faults = current.filter(concerns);
    const { id, utility, diameter, fixedLoad, buckets } = slice;
    const topology = { id, utility, diameter, buckets: buckets.map(({ others }) => ({ others })) };
    const demand = { timesMs: [0], fixedLoad: [fixedLoad], buckets: buckets.map((bucket) => [bucket.demand]) };
    const topologyRevision = world.topologyRevisions[index]!;
    const revision = digest([common, topologyRevision, demand, faults]);
    return { ...common, topology, topologyRevision, demand, faults, revision };
  });
}
