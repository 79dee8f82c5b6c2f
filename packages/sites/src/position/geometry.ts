import { numberCell } from '../numbers.ts';

/** The east and north coordinates of a GeoJSON or WKT point. Both formats fix that order. */
export function parsePoint(cell: string): [string, string] | undefined {
  const wkt = /^(?:SRID=\d+;)?(?:MULTI)?POINT ?Z?M? ?\(+ ?([^\s(),]+) ([^\s(),]+)(?: [^\s(),]+)* ?\)+$/i.exec(
    cell.replace(/\s+/g, ' '),
  );
  const point = wkt ? [Number(wkt[1]), Number(wkt[2])] : geoJsonPoint(cell);
  if (!Array.isArray(point) || !Number.isFinite(point[0]) || !Number.isFinite(point[1])) return undefined;
  return [numberCell(point[0]), numberCell(point[1])];
}

/** The system that PostGIS writes before a shape, as in `SRID=2154;POINT (…)`. */
export function systemBefore(cell = ''): string | undefined {
  return /^SRID=([1-9]\d*);/i.exec(cell)?.[1];
}

function geoJsonPoint(cell: string): unknown {
  if (!cell.startsWith('{')) return undefined;
  try {
    const shape = JSON.parse(cell);
    // A site may be drawn as its point together with its sectors.
    const points = shape.geometries?.filter((part: { type: string }) => /point/i.test(part.type)) ?? [shape];
    const { type, coordinates } = points.length === 1 && points[0];
    const point = /^point$/i.test(type) ? coordinates : /^multipoint$/i.test(type) && !coordinates[1] && coordinates[0];
    return point.map((value: unknown) => (typeof value === 'string' && value.trim() ? Number(value) : value));
  } catch {
    return undefined;
  }
}

const GRID_LETTERS = 'ABCDEFGHJKLMNOPQRSTUVWXYZ';

/** The easting and northing of a British grid reference such as `TQ 30080 80950`. */
export function parseGridReference(cell: string): [string, string] | undefined {
  const [, big, small, digits] =
    /^([HNOST])([A-HJ-Z])((?:\d\d){3,5})$/.exec(cell.toUpperCase().replace(/\s/g, '')) ?? [];
  if (!digits) return undefined;
  // Each letter names a square in a five by five block, counted from its north-west corner. S is at the origin.
  const [outer, inner] = [GRID_LETTERS.indexOf(big!), GRID_LETTERS.indexOf(small!)];
  const east = ((outer % 5) - 2) * 5 + (inner % 5);
  const north = (3 - Math.floor(outer / 5)) * 5 + 4 - Math.floor(inner / 5);
  const metres = (square: number, within: string): string => String(square * 100_000 + Number(within.padEnd(5, '0')));
  return [metres(east, digits.slice(0, digits.length / 2)), metres(north, digits.slice(digits.length / 2))];
}
