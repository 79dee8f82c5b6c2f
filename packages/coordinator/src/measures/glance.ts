import { messageCounts } from '@faircell/metrics';
import type { Director } from '../director.ts';

/** The few numbers of a progress line. */
export interface Glance {
  timeMs: number;
  rounds: number;
  loadError: number;
  settled: number;
  stations: number;
  sent: number;
  dropped: number;
}

export function glanceAt({ observer, world }: Director, timeMs: number): Glance {
  const { sent, dropped } = messageCounts(observer.tallies.values());
  const settled = world.stations.filter((_, station) => observer.stateOf(station) === 'settled').length;
  const stations = world.stations.length - world.absent.size;
  return {
    timeMs,
    rounds: observer.rounds(),
    loadError: observer.loadError(),
    settled,
    stations,
    sent,
    dropped,
  };
}
