import proj4 from 'proj4';
import type { Crs, Point } from '../crs.ts';

/** A coordinate system, as proj4 needs it. */
export interface Definition {
  name: string;
  /** A proj string, or parsed well-known text. */
  proj: string | object;
  /** For latitudes and longitudes, which proj4 takes only in degrees. */
  degreesPerUnit?: number;
  /** The area of use: north, west, south, east. */
  bbox?: [number, number, number, number];
  xMayBeNorth?: boolean;
  /** Nobody has published how its datum lies against WGS 84. */
  isUntied?: boolean;
}

/** What the comparison with PROJ found. `packages/sites/scripts/check-systems.mjs` writes it. */
export interface Corrections {
  /** EPSG codes that are off, or that could not be compared. */
  refused: number[];
  /** EPSG codes on an old datum for which PROJ knows no shift. */
  untied: number[];
  /** A datum shift in metres, for the EPSG codes whose listed one is missing or wrong. */
  shifts: Record<string, string>;
  /** The projections of well-known text that proj4 computes rightly. */
  methods: string[];
  /** The shift of each datum that such text names. It is empty where none is known, and null where no one shift fits. */
  datums: Record<string, string | null>;
  /** The EPSG code of each named system whose text proj4 cannot be trusted with. */
  names: Record<string, number>;
}

/** Zones are used well beyond their edges: all of Spain in UTM 30, all of Norway in UTM 33. */
const MARGIN = { lon: 14, lat: 3 };

/** Undefined where proj4 does not know the projection. */
export function crsOf(definition: Definition): Crs | undefined {
  const { name, proj, degreesPerUnit = 1, bbox = [90, -180, -90, 180], xMayBeNorth, isUntied } = definition;
  const text = typeof proj === 'string' ? proj : '';
  try {
    const projection = new proj4.Proj(proj as string);
    const converter = proj4(projection, 'EPSG:4326');
    const isAngles = projection.names.includes('longlat');
    const scale = isAngles ? degreesPerUnit : 1;
    // South African and Czech grids count to the west and the south.
    const followsAxes = text.includes('+axis=');
    return {
      name: scale === 1 ? name : `${name}, in grads`,
      kind: isAngles ? 'degrees' : 'grid',
      unit: isAngles ? scale : ((projection as { to_meter?: number }).to_meter ?? 1),
      convert({ east, north }) {
        try {
          const { x, y } = converter.forward({ x: east * scale, y: north * scale }, followsAxes);
          return { east: x, north: y };
        } catch {
          return { east: Number.NaN, north: Number.NaN };
        }
      },
      covers: (point) => isNear(point, bbox),
      utmZone: Number(/\+zone=(\d+)/.exec(text)?.[1]) || undefined,
      xMayBeNorth,
      isUntied,
    };
  } catch {
    return undefined;
  }
}

function isNear({ east, north }: Point, [top, left, bottom, right]: [number, number, number, number]): boolean {
  const span = (right >= left ? right - left : right - left + 360) + 2 * MARGIN.lon;
  return north <= top + MARGIN.lat && north >= bottom - MARGIN.lat && (east - left + MARGIN.lon + 720) % 360 <= span;
}
