import type { Point } from './crs.ts';

type Vector = readonly [number, number, number];

const EQUATOR_RADIUS_M = 6_378_137;
const ECCENTRICITY_SQUARED = 0.00669437999014;
const RADIANS = Math.PI / 180;

/** WGS 84 degrees to metres from the Earth's centre. */
export function vectorOf({ east, north }: Point): Vector {
  const [sin, cos] = [Math.sin(north * RADIANS), Math.cos(north * RADIANS)];
  const radius = EQUATOR_RADIUS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * sin * sin);
  return [
    radius * cos * Math.cos(east * RADIANS),
    radius * cos * Math.sin(east * RADIANS),
    radius * (1 - ECCENTRICITY_SQUARED) * sin,
  ];
}

export function lengthOf({ east, north }: Point): number {
  return Math.hypot(east, north);
}

export function quantile(values: readonly number[], share: number): number {
  return Float64Array.from(values).sort()[Math.floor((values.length - 1) * share)]!;
}

/** The middle of the bulk of the points. Outliers do not move it, and the antimeridian is no edge to it. */
export function middleOf(points: readonly Point[]): Point {
  const vectors = points.map(vectorOf);
  const [x, y, z] = [0, 1, 2].map((axis) =>
    quantile(
      vectors.map((vector) => vector[axis]!),
      0.5,
    ),
  ) as [number, number, number];
  return {
    east: Math.atan2(y, x) / RADIANS,
    north: Math.atan2(z, Math.hypot(x, y) * (1 - ECCENTRICITY_SQUARED)) / RADIANS,
  };
}

/**
 * Degrees to metres east and north of a centre: an azimuthal equidistant projection that follows the ellipsoid's
 * curvature there. Unlike a conformal one, it stays bounded for a site on the far side of the Earth.
 */
export function planeAround(centre: Point): (point: Point) => Point {
  const [x0, y0, z0] = vectorOf(centre);
  const [sinLat, cosLat] = [Math.sin(centre.north * RADIANS), Math.cos(centre.north * RADIANS)];
  const [sinLon, cosLon] = [Math.sin(centre.east * RADIANS), Math.cos(centre.east * RADIANS)];
  const radius = (EQUATOR_RADIUS_M * Math.sqrt(1 - ECCENTRICITY_SQUARED)) / (1 - ECCENTRICITY_SQUARED * sinLat ** 2);
  return (point) => {
    const [x, y, z] = vectorOf(point);
    const outward = cosLon * (x - x0) + sinLon * (y - y0);
    const east = cosLon * (y - y0) - sinLon * (x - x0);
    const north = cosLat * (z - z0) - sinLat * outward;
    const up = cosLat * outward + sinLat * (z - z0);
    const arc = radius * Math.atan2(Math.hypot(east, north), radius + up);
    const bearing = Math.atan2(east, north);
    return { east: arc * Math.sin(bearing), north: arc * Math.cos(bearing) };
  };
}

/** By what share `planeAround` lengthens short distances, at most, this far from its centre. */
export function stretchAt(distanceM: number): number {
  const angle = Math.min(distanceM / EQUATOR_RADIUS_M, Math.PI);
  return angle === 0 ? 0 : angle / Math.sin(angle) - 1;
}
