import { pieceOf } from '../demand/polygon.ts';
import type { Fields } from './fields.ts';

type Json = Record<string, unknown>;

/** Where GeoJSON, Esri, Overpass and Opendatasoft keep a record's own fields. */
const BAGS = ['properties', 'attributes', 'tags', 'fields'];

function isObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A JSON record as flat fields. A nested one is named by its path, as in `location.lat`. */
export function fieldsOf(record: Json): Fields {
  const fields: Fields = new Map();
  function add(name: string, value: unknown): void {
    if (!isObject(value) || ('coordinates' in value && 'type' in value) || 'geometries' in value)
      fields.set(name, value);
    else for (const [key, inner] of Object.entries(value)) add(`${name}.${key}`, inner);
  }
  if (record.type === 'Feature' || ('properties' in record && 'geometry' in record)) {
    const own = { id: record.id, ...(record.properties as Json), geometry: record.geometry };
    for (const [key, value] of Object.entries(own)) add(key, value);
    return fields;
  }
  const own = isOsmElement(record) ? withOsmPosition(record) : withEsriShape(record);
  const bags = BAGS.filter((bag) => isObject(own[bag]));
  for (const [key, value] of Object.entries(own)) if (!bags.includes(key)) add(key, value);
  for (const bag of bags) {
    for (const [key, value] of Object.entries(own[bag] as Json)) add(fields.has(key) ? `${bag}.${key}` : key, value);
  }
  return fields;
}

export function isOsmElement({ type, id }: Json): boolean {
  return (type === 'node' || type === 'way' || type === 'relation') && id !== undefined;
}

/** A way or a relation stands at its `center`, which is the middle of its `bounds`. */
function withOsmPosition({ center, bounds, nodes: _nodes, members: _members, ...rest }: Json): Json {
  if (Array.isArray(rest.geometry)) rest.geometry = undefined;
  if (!isObject(bounds)) return { ...rest, ...(center as Json) };
  const middleOf = (axis: string): number => (Number(bounds[`min${axis}`]) + Number(bounds[`max${axis}`])) / 2;
  return { ...rest, lat: middleOf('lat'), lon: middleOf('lon') };
}

/** The record, with any geometry in Esri's form as GeoJSON. */
function withEsriShape(record: Json): Json {
  if (!isObject(record.geometry)) return record;
  const { x, y, points, paths, rings } = record.geometry;
  const shaped = (type: string, coordinates: unknown): Json => ({ ...record, geometry: { type, coordinates } });
  if (Array.isArray(points)) return shaped('MultiPoint', points);
  if (Array.isArray(paths)) return shaped('MultiLineString', paths);
  if (Array.isArray(rings)) return shaped('MultiPolygon', polygonsOf(rings));
  return x !== undefined && 'attributes' in record ? shaped('Point', [x, y]) : record;
}

/** Outlines turn one way and holes the other. Only that matters later, so all holes may go with the first outline. */
function polygonsOf(rings: unknown[]): unknown[][] {
  if (!rings.every((ring): ring is number[][] => Array.isArray(ring) && ring.every(Array.isArray))) return [];
  const areas = rings.map((ring) => pieceOf([ring.map(([east, north]) => ({ east: east!, north: north! }))]).area);
  const turn = Math.sign(areas.reduce((sum, area) => sum + area, 0));
  const holes = rings.filter((_, at) => areas[at]! * turn < 0);
  return rings.filter((_, at) => areas[at]! * turn >= 0).map((outline, at) => [outline, ...(at === 0 ? holes : [])]);
}
