import { InputError, quoted } from '@faircell/model';
import { wordsOf } from './words.ts';

export interface LengthUnit {
  symbol: string;
  metres: number;
}

export const METRE: LengthUnit = { symbol: 'm', metres: 1 };

const METRES = 'met(?:er|re|ro|ri|r)[sny]?';
const UNITS: [LengthUnit, RegExp][] = [
  [METRE, new RegExp(`^(?:m|mtrs?|${METRES}|м|метр\\p{L}*|米)$`, 'u')],
  [{ symbol: 'km', metres: 1000 }, new RegExp(`^(?:kms?|(?:k|qu|ch)ilo${METRES}|км|километр\\p{L}*|公里|千米)$`, 'u')],
  [{ symbol: 'mi', metres: 1609.344 }, /^(?:mi|(?:statute)?miles?|meilen?|millas?|milhas?|miglia)$/],
  [{ symbol: 'nmi', metres: 1852 }, /^(?:nmi?|nauticalmiles?|seemeilen?)$/],
  [{ symbol: 'ft', metres: 0.3048 }, /^(?:ft|feet|foot|fuss|pieds?|pies)$/],
  [{ symbol: 'US ft', metres: 1200 / 3937 }, /^(?:ftus|us(?:survey)?(?:ft|feet|foot))$/],
  [{ symbol: 'yd', metres: 0.9144 }, /^(?:yds?|yards?)$/],
  [{ symbol: 'cm', metres: 0.01 }, new RegExp(`^(?:cm|centi${METRES})$`)],
];

/** Units that no length is read in, and words that make a length something else. */
const OTHER_UNITS =
  /^(?:mm|dm|hm|dam|inch(?:es)?|chains?|furlongs?|leagues?|rods?|deg|degrees?|rad|radians?|arc(?:sec|min)|px|pixels?|dbm?|ha|acres?|sq|sqkm|square|hundreds?|thousands?)$/;
/** What brackets hold in place of a unit. */
const REMARKS = /^(?:in|en|em|max|min|maximum|minimum|mean|avg|average|approx|est|estimated|optional|indoor|outdoor)$/;

/** The unit that a text such as `km` or `nautical miles` names. */
export function lengthUnitNamed(text: string): LengthUnit | undefined {
  const name = wordsOf(text).join('');
  return UNITS.find(([, pattern]) => pattern.test(name))?.[0];
}

/** `1.5 km` as its number and its unit. Where no unit is understood, `digits` is the whole text. */
export function splitLength(text: string): { digits: string; unit?: LengthUnit } {
  const end = text.search(/[\p{L}'′](?![+-]?\d)/u);
  const name = end < 0 ? '' : text.slice(end).replace(/^['′]$/, 'ft');
  const unit = name ? lengthUnitNamed(name) : undefined;
  return { digits: (unit ? text.slice(0, end) : text).trim(), unit };
}

/**
 * The unit in a header such as `Radius (mi)`, `range_km` or `Reach in feet`, if it has one. One that is not understood
 * is an error, which starts with `place` and ends with `advice`.
 */
export function lengthUnitIn(header: string, place: string, advice: string): LengthUnit | undefined {
  const words = wordsOf(header);
  const units = new Set<LengthUnit>();
  for (let at = 0; at < words.length; at++) {
    // The longest name wins: nautical miles are not miles.
    const length = [3, 2, 1].find((count) => lengthUnitNamed(words.slice(at, at + count).join(' ')));
    if (length === undefined) continue;
    units.add(lengthUnitNamed(words.slice(at, at + length).join(' '))!);
    at += length - 1;
  }
  const remark = wordsOf(/[([]([^)\]]*)|\sin\s(.*)/i.exec(header)?.slice(1).join(' ') ?? '');
  const isScaled = /(?<![a-z])k?m[2²]|(?<!\d)10+ ?(?:k?m|ft)\b|[x×*] ?10/i.test(header);
  const isUnknown = units.size === 0 && remark.some((word) => !REMARKS.test(word));
  if (units.size > 1 || isScaled || isUnknown || words.some((word, at) => at > 0 && OTHER_UNITS.test(word))) {
    throw new InputError(`${place}: the unit in ${quoted(header)} is not understood: ${advice}`);
  }
  return [...units][0];
}
