import { quoted } from '@faircell/model';
import parseWkt from 'wkt-parser';
import type { Corrections, Definition } from './definition.ts';

const WGS84_RADIUS_M = 6_378_137;
const RADIANS = Math.PI / 180;
const LONGEST_TEXT = 10_000;

/** A name without the marks in which Esri's and EPSG's spellings differ. */
function keyOf(name = ''): string {
  return name.toLowerCase().replace(/^d_|[^a-z\d+]/g, '');
}

/** What a system's well-known text says of it, apart from its numbers. One with heights counts as its flat part. */
export function outlineWkt(whole: string): { text: string; name: string; key: string; datum: string; code?: string } {
  const text = flatPart(whole.slice(0, LONGEST_TEXT));
  const name = /"([^"]*)"/.exec(text)?.[1] ?? '';
  const datum = keyOf(/\b(?:DATUM|ENSEMBLE)\s*\[\s*"([^"]*)"/.exec(text)?.[1]);
  const code = /(?:AUTHORITY|ID)\s*\[\s*"EPSG"\s*,\s*"?(\d+)"?\s*\]\s*\]$/i.exec(text)?.[1];
  return { text, name, key: keyOf(name), datum, code };
}

function flatPart(text: string): string {
  const start = Math.max(0, text.search(/\b(?:PROJ|GEOG|GEOD)CR?S\s*\[/));
  let depth = 0;
  for (const { 0: mark, index } of text.slice(start).matchAll(/"[^"]*"|[[\]]/g)) {
    if (mark === '[') depth++;
    if (mark === ']' && --depth === 0) return text.slice(start, start + index + 1);
  }
  return text;
}

/** The definition in well-known text, such as a .prj file's, or why it cannot be trusted. */
export function wktDefinition(whole: string, { methods, datums }: Corrections): Definition | string {
  const { text, name, datum } = outlineWkt(whole);
  const proj = parsed(text);
  if (!proj?.projName) return 'is no coordinate system that can be read';
  if (!methods.includes(proj.projName)) return `has the projection ${quoted(proj.projName)}, which cannot be computed`;
  const shift = Object.hasOwn(datums, datum) ? datums[datum] : undefined;
  const isModern = Math.abs(proj.a! - WGS84_RADIUS_M) < 3;
  if (!proj.datum_params) {
    if (shift === null || (shift === undefined && !isModern)) return 'is on a datum whose shift to WGS 84 is not known';
    if (shift) proj.datum_params = shift.split(',');
  }
  const radians = Number(/UNIT\s*\[\s*"(?:grad|gon)[^"]*"\s*,\s*([\d.]+)/i.exec(text)?.[1] ?? RADIANS);
  if (proj.projName === 'longlat' && /UNIT\s*\[\s*"(?:radian|(?:arc.?)?(?:second|minute))/i.test(text)) {
    return 'has angles in neither degrees nor grads';
  }
  const degreesPerUnit = Number((radians / RADIANS).toFixed(6));
  return { name: quoted(name), proj, degreesPerUnit, isUntied: shift === '' && !proj.datum_params };
}

function parsed(text: string): ReturnType<typeof parseWkt> | undefined {
  try {
    return parseWkt(text);
  } catch {
    return undefined;
  }
}
