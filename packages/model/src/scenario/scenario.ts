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

/** The explicit form, which every other form expands to. */
export interface Scenario {
  stations: Station[];
  regions: Region[];
  window?: { width: number; height: number };
}

/** The scenario as plain data, in the file format. */
export function scenarioDocument(scenario: Scenario): object {
  return {
    version: 1,
    window: scenario.window,
    stations: scenario.stations,
    regions: scenario.regions.map(({ coveredBy, demand }) => ({ coveredBy, demand: Object.fromEntries(demand) })),
  };
}
