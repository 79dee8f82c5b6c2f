import entries from 'epsg-index/all.json';
import type { Corrections, Definition } from './definition.ts';

interface EpsgEntry {
  name: string;
  kind: string;
  proj4: string | null;
  unit: string | null;
  bbox: Definition['bbox'] | null;
}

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

/** Grids whose x is north by law, and whose eastings and northings are alike enough to be mistaken. */
const X_IS_NORTH = /CS92|Austria|Japan Plane|Korea|KGD|Tokyo|Slovene|Slovenia|LAEA Europe|LCC Europe|LKS-?92|MAGNA/;

const DEGREES_PER_GRAD = 0.9;

/** The definition of an EPSG code, or why it has none. */
export function epsgDefinition(code: string, corrections: Corrections): Definition | string {
  const entry = (entries as unknown as Record<string, EpsgEntry>)[code];
  if (!entry?.proj4 || !/PROJCRS|GEOG|COMPOUND/.test(entry.kind)) return 'is not among the known EPSG codes';
  if (corrections.refused.includes(Number(code))) return `(${entry.name}) cannot be converted to within 200 m and 0.1%`;
  const shift = corrections.shifts[code] ?? listedShift(entry);
  const bare = entry.proj4.replace(/\+(?:nadgrids=[^@]|geoidgrids=|towgs84=)\S*/g, '');
  return {
    name: `EPSG:${code} (${entry.name})`,
    proj: shift ? `${bare} +towgs84=${shift}` : bare,
    degreesPerUnit: /^grad/.test(entry.unit ?? '') ? DEGREES_PER_GRAD : 1,
    bbox: entry.bbox ?? undefined,
    xMayBeNorth: X_IS_NORTH.test(entry.name),
    isUntied: corrections.untied.includes(Number(code)),
  };
}

function listedShift({ name, proj4 }: EpsgEntry): string | undefined {
  const listed = /\+towgs84=(\S+)/.exec(proj4!)?.[1]?.split(',').map(Number);
  if (listed && REVERSED_ROTATIONS.test(name)) for (const at of listed.length === 7 ? [3, 4, 5] : []) listed[at]! *= -1;
  return DATUM_SHIFTS.find(([datum]) => datum.test(name))?.[1] ?? listed?.join();
}
