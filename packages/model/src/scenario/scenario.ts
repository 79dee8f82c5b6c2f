import type { Snapshot } from '../demand/snapshot.ts';
import type { Crowd } from '../geometry/crowd.ts';
import type { DemandMap } from '../geometry/demand-map.ts';
import type { Disc } from '../geometry/shapes.ts';
import type { Utility } from '../utility.ts';

/** A cache-equipped base station, the paper's m. Positions and radii are in metres. */
export interface Station {
  id: string;
  cache: string[];
  utility: Utility;
  tier?: string;
  /** In requests. Loads are measured against it, and no policy heeds it. */
  capacity?: number;
  x?: number;
  y?: number;
  radius?: number;
  /** What a site list called it, and where it was. Shown in reports, never computed with. */
  name?: string;
  lat?: number;
  lon?: number;
}

/** The places that exactly these stations cover, the paper's s. */
export interface Region {
  coveredBy: string[];
}

/** The demand at one time, and where it lies. From one frame to the next, each region-file moves linearly. */
export interface Frame extends Crowd {
  atMs: number;
  demand: Snapshot;
}

/**
 * What every form expands to. `demand` says how much demand each region has at time 0; the demand map only says where
 * in a region it lies, which `closest-available` needs. Outside this package, read demand through its functions.
 */
export interface Scenario extends DemandMap {
  stations: Station[];
  regions: Region[];
  demand: Snapshot;
  /** In the order of their times, all later than 0. */
  frames: Frame[];
  /** By region and file, the demand that events have set. It holds at all times. */
  overrides?: ReadonlyMap<number, ReadonlyMap<string, number>>;
}

export function hasDisc(station: Station): station is Station & Disc {
  return station.x !== undefined && station.y !== undefined && station.radius !== undefined;
}
