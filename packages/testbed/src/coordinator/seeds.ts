import { endMs, isStationFault, type TimedEvent, touchesLink } from '@faircell/faults';
import type { StationSettings } from '@faircell/protocol';
import { digest } from '../digest.ts';
import type { Experiment, Settings } from '../experiment.ts';
import type { Seed } from '../seed.ts';
import type { World } from './world.ts';

export function stationSettings({
  onLoss,
  tolerance,
  paceMs,
  deadAfterMs,
  rho,
  alpha,
  epsilon,
}: Settings): StationSettings {
  const textbook =
    rho !== undefined && alpha !== undefined && epsilon !== undefined ? { rho, alpha, epsilon } : undefined;
  return { onLoss, tolerance, paceMs, deadAfterMs, textbook };
}

/** `signalled` stations get no faults on themselves, since real signals bring those about. */
export function seedsOf(
  { events, settings }: Experiment,
  world: World,
  attempt: number,
  signalled: boolean,
  nowMs: number,
): Seed[] {
  const common = {
    attempt,
    settings: stationSettings(settings),
    algorithm: settings.algorithm,
    logLevel: settings.logLevel,
    faultSeed: settings.seed,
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
    const sliceRevision = world.sliceRevisions[index]!;
    return { ...common, slice, faults, sliceRevision, revision: digest([common, sliceRevision, faults]) };
  });
}
