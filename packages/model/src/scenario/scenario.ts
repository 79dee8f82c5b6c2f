import type { DemandMap } from '../geometry/demand-map.ts';
import type { Disc } from '../geometry/shapes.ts';
import type { Utility } from '../utility.ts';

/** A cache-equipped base station, the paper's m. Positions and radii are in metres. */
export interface Station {
  id: string;
  cache: string[];
  utility: Utility;
  tier?: string;
  x?: number;
  y?: number;
  radius?: number;
  /** What a site list called it, and where it was. Shown in reports, never computed with. */
  name?: string;
  lat?: number;
  lon?: number;
}

/** The places that exactly these stations cover, the paper's s, with their requests per file. */
export interface Region {
  coveredBy: string[];
  demand: Map<string, number>;
}

/**
 * The explicit form, which every other form expands to. The regions say how much demand there is; the demand map only
 * says where in a region it lies, which `closest-available` needs.
 */
export interface Scenario extends DemandMap {
  stations: Station[];
  regions: Region[];
}

export function hasDisc(station: Station): station is Station & Disc {
  return station.x !== undefined && station.y !== undefined && station.radius !== undefined;
}

/** The scenario as plain data, in the file format. */
export function scenarioDocument(scenario: Scenario): object {
  return {
    version: 1,
    window: scenario.window,
    seed: scenario.seed,
    samples: scenario.samples,
    hotspots: scenario.hotspots,
    stations: scenario.stations,
    regions: scenario.regions.map(({ coveredBy, demand }) => ({ coveredBy, demand: Object.fromEntries(demand) })),
    users: scenario.users,
  };
}
