// The parts that we use of libraries that bring no types.

declare module 'shpjs' {
  /** The GeoJSON geometry of each record of a .shp file. */
  export function parseShp(file: Uint8Array): ({ type: string; coordinates: unknown } | null)[];
}

declare module 'sql.js/dist/sql-wasm-inline.js' {
  export { default } from 'sql.js';
}

declare module 'wkt-parser' {
  /** A coordinate system's well-known text as a definition that proj4 takes. */
  export default function parseWkt(text: string): {
    projName?: string;
    a?: number;
    to_meter?: number;
    datum_params?: (number | string)[];
  };
}
