import type { Point } from '../position/crs.ts';
import { lengthOf, planeAround } from '../position/plane.ts';

/** A closed line. Its last point need not repeat its first. */
export type Ring = Point[];

/** The rings of one or more polygons: outlines run anticlockwise and holes clockwise, so that their areas add up. */
export type Shape = Ring[];

/** Metres to one unit of each coordinate. */
export type Scale = Point;

/** A piece of a shape: its centre of mass, and its area in the coordinates' units. */
export interface Piece extends Point {
  area: number;
}

/** The polygons of a GeoJSON or WKT cell, each as its outline and then its holes. */
export function parsePolygons(cell: string): Ring[][] | undefined {
  const [, isMulti, wkt] = /^(?:SRID=\d+;)?(MULTI)?POLYGON\s*Z?M?\s*(\(.*\))$/is.exec(cell) ?? [];
  if (wkt === undefined && !(cell.startsWith('{') && /polygon/i.test(cell))) return undefined;
  try {
    const shape = wkt ? { type: `${isMulti ?? ''}polygon`, coordinates: wktLists(wkt) } : JSON.parse(cell);
    const parts: { type: string; coordinates: unknown[] }[] = shape.geometries ?? [shape];
    const polygons = parts.flatMap(({ type, coordinates }) =>
      /^polygon$/i.test(type) ? [coordinates] : /^multipolygon$/i.test(type) ? coordinates : [],
    ) as number[][][][];
    const pointOf = ([east, north]: number[]): Point => ({
      east: Number(east ?? Number.NaN),
      north: Number(north ?? Number.NaN),
    });
    const found = polygons.map((rings) => rings.map((ring) => ring.map(pointOf)));
    return found[0]![0]![0] && found;
  } catch {
    return undefined;
  }
}

/** `((1 2, 3 4))` as `[[[1, 2], [3, 4]]]`. */
function wktLists(text: string): unknown {
  const pair = (numbers: string): string => JSON.stringify(numbers.trim().split(/\s+/));
  return JSON.parse(
    text
      .replace(/[^\s(),][^(),]*/g, pair)
      .replaceAll('(', '[')
      .replaceAll(')', ']'),
  );
}

export function shapeOf(polygons: readonly Ring[][]): Shape {
  return polygons.flatMap((rings) =>
    rings.map((ring, index) => (pieceOf([ring]).area > 0 === (index === 0) ? ring : ring.toReversed())),
  );
}

export function pieceOf(shape: Shape): Piece {
  // Measured from one of its points, since products of whole coordinates would lose the digits that matter.
  const origin = shape[0]?.[0] ?? { east: 0, north: 0 };
  let [twiceArea, east, north] = [0, 0, 0];
  for (const ring of shape) {
    for (const [index, to] of ring.entries()) {
      const from = ring.at(index - 1)!;
      const [x0, y0] = [from.east - origin.east, from.north - origin.north];
      const [x1, y1] = [to.east - origin.east, to.north - origin.north];
      const cross = x0 * y1 - x1 * y0;
      twiceArea += cross;
      east += (x0 + x1) * cross;
      north += (y0 + y1) * cross;
    }
  }
  return {
    area: twiceArea / 2,
    east: origin.east + east / (3 * twiceArea),
    north: origin.north + north / (3 * twiceArea),
  };
}

/** The part of a shape where `depth`, which is linear, is not negative (Sutherland and Hodgman). */
export function clipped(shape: Shape, depth: (point: Point) => number): Shape {
  const rings = shape.map((ring) =>
    ring.flatMap((to, index) => {
      const from = ring.at(index - 1)!;
      const [before, after] = [depth(from), depth(to)];
      const kept = after >= 0 ? [to] : [];
      if (before * after >= 0) return kept;
      const share = before / (before - after);
      const along = (axis: keyof Point): number => from[axis] + share * (to[axis] - from[axis]);
      return [{ east: along('east'), north: along('north') }, ...kept];
    }),
  );
  return rings.filter((ring) => ring.length >= 3);
}

/** Less is what rounding leaves of an edge that was cut away. */
export const LEAST_AREA_M2 = 1e-4;

/** Cuts a shape into pieces at most `sizeM` across. */
export function* piecesOf(shape: Shape, sizeM: number, scale: Scale): Generator<Piece> {
  const piece = pieceOf(shape);
  if (piece.area * scale.east * scale.north < LEAST_AREA_M2) return;
  const spans = (['east', 'north'] as const).map((axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (const ring of shape)
      for (const point of ring) [low, high] = [Math.min(low, point[axis]), Math.max(high, point[axis])];
    return { axis, low, high, parts: Math.ceil(((high - low) * scale[axis]) / sizeM - 1e-6) };
  });
  const { axis, low, high, parts } = spans[spans[0]!.parts >= spans[1]!.parts ? 0 : 1]!;
  if (parts <= 1) return yield piece;
  const cut = low + ((high - low) * Math.floor(parts / 2)) / parts;
  for (const side of [-1, 1])
    yield* piecesOf(
      clipped(shape, (point) => side * (point[axis] - cut)),
      sizeM,
      scale,
    );
}

export function areaM2(shape: Shape, scaleAt: (point: Point) => Scale): number {
  if (shape.length === 0) return 0;
  const { east, north } = scaleAt(shape[0]![0]!);
  return pieceOf(shape).area * east * north;
}

export function metresPerDegree(point: Point): Scale {
  const nudge = 1e-4;
  const plane = planeAround(point);
  const along = (axis: keyof Point): number => lengthOf(plane({ ...point, [axis]: point[axis] + nudge })) / nudge;
  return { east: along('east'), north: along('north') };
}
