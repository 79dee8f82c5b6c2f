import { InputError, quoted } from '@faircell/model';
import { type Crs, LOCAL, WGS84 } from '../crs.ts';
import type { Corrections, Definition } from './definition.ts';

/** Esri's and Google's own numbers for Web Mercator. */
const WEB_MERCATOR = ['102100', '102113', '900913'];
const WGS84_NAMES = /^(?:wgs\W?84|(?:.*\W)?crs:?84h?\]?|GEOGCS\["(?:GCS_WGS_1984|WGS 84)",.*)$/is;

/**
 * The system in `EPSG:2154`, `2154`, `utm 32N`, a URN, a proj string, well-known text or `local`. It was given with
 * `flag`, or else declared by `file`.
 */
export async function resolveCrs(text: string, flag: string, file?: string): Promise<Crs> {
  const given = text.trim();
  const code = codeIn(given);
  if (/^(?:local|met(?:re|er)s)$/i.test(given)) return LOCAL;
  if (code === '4326' || code === '4979' || WGS84_NAMES.test(given)) return WGS84;
  const refusal = (cause: string): InputError =>
    new InputError(`${file ? `${file}: its coordinate system` : `${flag}:`} ${quoted(given)} ${cause}`);
  const isWkt = /^[A-Z_]+\s*\[/.test(given);
  if (!code && !isWkt && !given.includes('+proj=')) {
    const forms = 'an EPSG code such as EPSG:2154, a zone such as utm32n, a proj string, or "local"';
    throw refusal(file ? `is not known: give ${flag} with ${forms}` : `is no coordinate system: give ${forms}`);
  }
  // The library and its lists are large, and most files are in WGS 84.
  const { default: corrections } = await import('./corrections.json');
  const { crsOf } = await import('./definition.ts');
  const definition =
    code || isWkt
      ? await definitionOf(code ?? given, corrections)
      : { name: 'the given coordinate system', proj: given };
  const crs = typeof definition === 'string' ? undefined : crsOf(definition);
  if (crs) return crs;
  const cause = typeof definition === 'string' ? definition : 'is not a projection that can be computed';
  throw refusal(
    `${cause}: convert the file to WGS 84, as with ogr2ogr -t_srs EPSG:4326, or give ${flag} a proj string`,
  );
}

function codeIn(text: string): string | undefined {
  const [, zone, half] = /^utm\W*(?:zone\W*)?([1-9]|[1-5]\d|60) ?(n|s|north|south)$/i.exec(text) ?? [];
  if (zone) return String((/^n/i.test(half!) ? 32600 : 32700) + Number(zone));
  if (/^lambert\W*93$/i.test(text)) return '2154';
  if (/\bcrs:?83$/i.test(text)) return '4269';
  if (/\bcrs:?27$/i.test(text)) return '4267';
  // A version may stand before the code, and the code of a system of heights after it.
  const [, code] =
    /^(?:(?:epsg|esri)\W*)?(\d+)(?:\+\d+)?$/i.exec(text) ??
    /^(?:urn:|https?:|\[).*?(?:epsg|esri)(?:\.xml#|[:/](?:[\d.]*[:/])?)(\d{4,6})\b/i.exec(text) ??
    [];
  return code && WEB_MERCATOR.includes(code) ? '3857' : code;
}

/** The definition of an EPSG code or of well-known text, or why there is none. */
export async function definitionOf(given: string, corrections: Corrections): Promise<Definition | string> {
  const { outlineWkt, wktDefinition } = await import('./wkt.ts');
  const { key, code: ownCode } = outlineWkt(given);
  const isListed = Object.hasOwn(corrections.names, key);
  const code = /^\d+$/.test(given) ? given : (ownCode ?? (isListed ? String(corrections.names[key]) : undefined));
  if (code === undefined) return wktDefinition(given, corrections);
  return (await import('./epsg.ts')).epsgDefinition(code, corrections);
}
