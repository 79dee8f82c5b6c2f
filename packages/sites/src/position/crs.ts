import { InputError, quoted } from '@faircell/model';

/** East and north: longitude and latitude in degrees, or metres on a plane. */
export interface Point {
  east: number;
  north: number;
}

export interface Crs {
  name: string;
  /** `local` is metres on a plane that is tied to no place on Earth. */
  kind: 'degrees' | 'grid' | 'local';
  /** To WGS 84 degrees. Local metres stay as they are. */
  convert(point: Point): Point;
  /** Whether a converted point lies in or near the area that the system is made for. */
  covers(point: Point): boolean;
  /** Whether its own surveyors call the northing x, while GIS programs call the easting x. */
  xMayBeNorth?: boolean;
  utmZone?: number;
}

interface EpsgEntry {
  name: string;
  kind: string;
  proj4: string | null;
  /** North, west, south, east. */
  bbox: [number, number, number, number] | null;
}

export const WGS84: Crs = { name: 'degrees', kind: 'degrees', convert: (point) => point, covers: () => true };
export const LOCAL: Crs = { ...WGS84, name: 'metres on a local plane', kind: 'local' };

/** EPSG's Helmert shifts for datums whose listed definitions need a correction grid, have no shift, or have it in other units. */
const DATUM_SHIFTS: [RegExp, string][] = [
  [/^OSGB36/, '446.448,-125.157,542.06,0.15,0.247,0.842,-20.489'],
  [/^Amersfoort/, '565.4171,50.3319,465.5524,-0.398957,0.343988,-1.877402,4.0725'],
  [/^DHDN/, '598.1,73.7,418.2,0.202,0.045,-2.455,6.7'],
  [/^NTF/, '-168,-60,320'],
  [/^MGI\b(?! 1901)/, '577.326,90.129,463.919,5.137,1.474,5.297,2.4232'],
  [/^NZGD49/, '59.47,-5.04,187.44,0.47,-0.1,1.024,-4.5993'],
  [/^AGD84/, '-117.763,-51.51,139.061,0.292,0.443,0.277,-0.191'],
  [/^NAD27/, '-10,158,187'],
];

/** Datums whose listed rotations follow the opposite sign convention to proj's, which moves points by up to 300 m. */
const REVERSED_ROTATIONS =
  /^(?:BD72|KKJ|RT90|Israel|Hong Kong 1980|Datum 73|DB_REF|SLD99|KUDAMS|JAD69|S-JTSK \[JTSK03)/;

/** Codes that the library puts kilometres away from where PROJ does. */
const MISCOMPUTED = new Set(['3058', '5482', '8044', '8045', '9311']);

/** Grids whose x is north by law, and whose eastings and northings are alike enough to be mistaken. */
const X_IS_NORTH = /CS92|Austria|Japan Plane|Korea|KGD|Tokyo|Slovene|Slovenia|LAEA Europe|LCC Europe|LKS-?92|MAGNA/;

/** Zones are used well beyond their edges: all of Spain in UTM 30, all of Norway in UTM 33. */
const MARGIN = { lon: 14, lat: 3 };

/** `EPSG:2154`, `2154`, `utm 32N`, a proj string, WKT or `local`. */
export async function resolveCrs(text: string, flag: string): Promise<Crs> {
  const given = text.trim();
  if (/^(?:local|met(?:re|er)s)$/i.test(given)) return LOCAL;
  if (/^(?:wgs ?84|crs:?84|(?:epsg\W*)?4326)$/i.test(given)) return WGS84;
  const [, zone, half] = /^utm\W*(?:zone\W*)?([1-9]|[1-5]\d|60) ?(n|s|north|south)$/i.exec(given) ?? [];
  const code = zone
    ? String((/^n/i.test(half!) ? 32600 : 32700) + Number(zone))
    : /^lambert\W*93$/i.test(given)
      ? '2154'
      : /^(?:(?:urn:ogc:def:crs:)?epsg\W*)?(\d+)$/i.exec(given)?.[1];
  const refusal = (cause: string): InputError => new InputError(`${flag}: ${quoted(given)} ${cause}`);
  const advice = 'give an EPSG code such as EPSG:2154, a zone such as utm32n, a proj string, or "local"';
  if (!code && !/\+proj=|^[A-Z]+\[/.test(given)) throw refusal(`is no coordinate system: ${advice}`);
  const entry = code ? await epsgEntry(code) : undefined;
  if (code && !(entry?.proj4 && /PROJCRS|GEOGCRS|COMPOUND/.test(entry.kind) && !MISCOMPUTED.has(code))) {
    throw refusal('is not among the known EPSG codes: give its proj string');
  }
  const definition = entry ? definitionOf(entry) : given;
  const { default: proj4 } = await import('proj4');
  try {
    // South African and Czech grids count to the west and the south.
    const followsAxes = /\+axis=/.test(definition);
    const converter = proj4(definition, 'EPSG:4326');
    return {
      name: entry ? `EPSG:${code} (${entry.name})` : 'the given coordinate system',
      kind: /\+proj=(?:longlat|latlong)|^GEOG/.test(definition) ? 'degrees' : 'grid',
      convert(point) {
        try {
          const { x, y } = converter.forward({ x: point.east, y: point.north }, followsAxes);
          return { east: x, north: y };
        } catch {
          return { east: Number.NaN, north: Number.NaN };
        }
      },
      covers: (point) => isNear(point, entry?.bbox ?? [90, -180, -90, 180]),
      utmZone: Number(/\+zone=(\d+)/.exec(definition)?.[1]) || undefined,
      xMayBeNorth: entry && X_IS_NORTH.test(entry.name),
    };
  } catch {
    throw refusal('is not a projection that can be computed');
  }
}

function definitionOf({ name, proj4 }: EpsgEntry): string {
  const listed = /\+towgs84=(\S+)/.exec(proj4!)?.[1]?.split(',').map(Number);
  if (listed && REVERSED_ROTATIONS.test(name)) for (const at of listed.length === 7 ? [3, 4, 5] : []) listed[at]! *= -1;
  const shift = DATUM_SHIFTS.find(([datum]) => datum.test(name))?.[1] ?? listed?.join();
  return proj4!.replace(/\+(?:nadgrids=[^@]|geoidgrids=|towgs84=)\S*/g, '') + (shift ? ` +towgs84=${shift}` : '');
}

async function epsgEntry(code: string): Promise<EpsgEntry | undefined> {
  const { default: entries } = await import('epsg-index/all.json');
  return (entries as unknown as Record<string, EpsgEntry>)[code];
}

function isNear({ east, north }: Point, [top, left, bottom, right]: [number, number, number, number]): boolean {
  const span = (right >= left ? right - left : right - left + 360) + 2 * MARGIN.lon;
  return north <= top + MARGIN.lat && north >= bottom - MARGIN.lat && (east - left + MARGIN.lon + 720) % 360 <= span;
}
