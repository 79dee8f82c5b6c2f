import type { StationResult } from '@faircell/model';
import type { DemandView } from '@faircell/wire';
import type { Peaks } from './views.ts';

export const NO_PEAKS: Peaks = { optimalLoad: 0, requests: 0, density: 0 };

export function peaksWith(peaks: Peaks, view: DemandView, stations: readonly StationResult[]): Peaks {
  const requests = [...view.users.map((spot) => spot.requests), ...view.nearStations];
  return {
    optimalLoad: stations.reduce((most, { optimalLoad }) => Math.max(most, optimalLoad), peaks.optimalLoad),
    requests: requests.reduce((most, each) => Math.max(most, each), peaks.requests),
    density: view.hotspots.reduce((most, spot) => Math.max(most, densityOf(spot)), peaks.density),
  };
}

/** Requests per square metre. */
export function densityOf({ requests, radius }: DemandView['hotspots'][number]): number {
  return requests / (Math.PI * radius ** 2);
}
