import type { StationResult } from '@faircell/model';
import type { Run } from '../state.ts';

export function neighboursOf({ network, frame }: Run, id: string): StationResult[] {
  const index = network.stations.findIndex((station) => station.id === id);
  return network.links
    .flatMap(([a, b]) => (a === index ? [b] : b === index ? [a] : []))
    .sort((a, b) => a - b)
    .map((other) => frame.stations[other]!);
}
