/** East and north: longitude and latitude in degrees, or metres on a plane. */
export interface Point {
  east: number;
  north: number;
}

export interface Crs {
  name: string;
  /** `local` is metres on a plane that is tied to no place on Earth. */
  kind: 'degrees' | 'grid' | 'local';
  /** One unit of its coordinates, in degrees or in metres. */
  unit: number;
  /** To WGS 84 degrees. Local metres stay as they are. */
  convert(point: Point): Point;
  /** Whether a converted point lies in or near the area that the system is made for. */
  covers(point: Point): boolean;
  /** Whether its own surveyors call the northing x, while GIS programs call the easting x. */
  xMayBeNorth?: boolean;
  utmZone?: number;
  /** Nobody has published how its datum lies against WGS 84. */
  isUntied?: boolean;
}

export const WGS84: Crs = { name: 'degrees', kind: 'degrees', unit: 1, convert: (point) => point, covers: () => true };
export const LOCAL: Crs = { ...WGS84, name: 'metres on a local plane', kind: 'local' };
