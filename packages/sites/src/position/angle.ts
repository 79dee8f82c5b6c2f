/** O is east in some languages and west in others. */
export type Hemisphere = 'N' | 'S' | 'E' | 'W' | 'O';

export interface Angle {
  /** With the sign as written. The hemisphere is not applied. */
  degrees: number;
  hemisphere?: Hemisphere;
}

const HEMISPHERES: [Hemisphere, RegExp][] = [
  ['N', /^(?:n|north|nord|norte|noord|nb|с|lu)$/],
  ['S', /^(?:s|south|sud|süd|sur|sul|z|zuid|zb|ю|ls)$/],
  ['E', /^(?:e|east|est|este|l|leste|ost|oost|ol|в|bt)$/],
  ['W', /^(?:w|west|ouest|oeste|ovest|wl|з|bb)$/],
  ['O', /^o$/],
];

const DECIMAL = /^[+-]?(?:\d+[.,]?\d*|[.,]\d+|\d[.,]\d+e[+-]?\d{1,3})$/i;
const NUMBER = String.raw`(\d+(?:\.\d+)?)`;
const SEXAGESIMAL = new RegExp(`^${NUMBER}(?: ?°?| ?[°: -] ?${NUMBER}(?: ?'?| ?[': -] ?${NUMBER} ?"?))$`);
const LONGEST_ANGLE = 48;

export function parseHemisphere(text: string): Hemisphere | undefined {
  return HEMISPHERES.find(([, pattern]) => pattern.test(text.toLowerCase()))?.[0];
}

/** `48.8584`, `48,8584 N`, `N 48° 51.5'`, `48°51'30.2"N`, `48 51 30`, `48d51m30s`, `48N51'30"`, `485130N`. */
export function parseAngle(cell: string): Angle | undefined {
  if (cell.length > LONGEST_ANGLE) return undefined;
  if (DECIMAL.test(cell)) {
    const degrees = Number(cell.replace(',', '.')) + 0;
    return Number.isFinite(degrees) ? { degrees } : undefined;
  }
  const text = cell
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/[º˚度]|(?<=\d) ?(?:deg|d(?= ?\d))/g, '°')
    .replace(/[′’‘´`分]/g, "'")
    .replace(/[″”“秒]|''/g, '"')
    .replace(/[\u2212–]/g, '-')
    .replace(/(?<=\d),(?=\d)/g, '.')
    .replace(/(?<=\d) ?m(?:in)?(?: ?([\d.]+) ?s(?:ec)?(?!\p{L}{2}))?/u, (_, seconds) =>
      seconds ? `'${seconds}"` : "'",
    );
  const [, before, letters, after] = /^(\P{L}*)(\p{L}*)(\P{L}*)$/u.exec(text) ?? [];
  if (before === undefined || after === undefined) return undefined;
  const hemisphere = letters ? parseHemisphere(letters) : undefined;
  if (letters && !hemisphere) return undefined;
  let digits = `${before}${after}`.trim();
  // A letter may stand in place of the degree sign, and the rest may then be packed: 52N1356, 23S330150.
  if (/\d$/.test(before) && /^ ?\d/.test(after)) {
    digits = `${before}°${after.trim().replace(/^(\d\d)(\d\d)(\d*)(?=$|\.)/, (_, m, s, rest) => `${m}'${s}${rest && `.${rest}`}`)}`;
  } else if (/\d/.test(before) && /\d/.test(after)) return undefined;
  else if (hemisphere) digits = digits.replace(/^(\d{2,3})(\d\d)(\d\d(?:\.\d+)?)$/, "$1°$2'$3");
  const [, degrees, minutes, seconds] = SEXAGESIMAL.exec(digits.replace(/^[+-] ?/, '')) ?? [];
  if (degrees === undefined) return undefined;
  if ((minutes && degrees.includes('.')) || (seconds && minutes!.includes('.'))) return undefined;
  // Rounding leaves 60 seconds in real lists.
  if (Number(minutes) >= 60 || Number(seconds) > 60) return undefined;
  const size = Number(degrees) + Number(minutes ?? 0) / 60 + Number(seconds ?? 0) / 3600;
  return { degrees: digits.startsWith('-') ? 0 - size : size, hemisphere };
}

export function isNorthSouth({ hemisphere }: Angle): boolean {
  return hemisphere === 'N' || hemisphere === 'S';
}

/** The two coordinates in one cell, in the order written, where there is just one way to cut it. */
export function splitPair(cell: string): [string, string] | undefined {
  if (cell.length > 2 * LONGEST_ANGLE) return undefined;
  // A third number is a height.
  const decimal = /^[([]?\s*(-?\d+\.\d+)\s*[,; ]\s*(-?\d+\.\d+)(?:\s*[,; ]\s*-?[\d.]+ ?m?)?\s*[)\]]?$/.exec(cell);
  if (decimal) return [decimal[1]!, decimal[2]!];
  const text = cell.replace(/^[([]\s*|\s*[)\]]$/g, '');
  for (const separator of [/\s*[;/|]\s*/g, /\s*,\s+/g, /,/g, /\s+/g]) {
    const cuts = [...text.matchAll(separator)]
      .map(({ 0: gap, index }): [string, string] => [text.slice(0, index), text.slice(index + gap.length)])
      .filter((halves) => {
        const [first, second] = halves.map(parseAngle);
        if (!first || !second || Boolean(first.hemisphere) !== Boolean(second.hemisphere)) return false;
        // Without letters, only halves of one shape show that the cut is between the two coordinates.
        return first.hemisphere || new Set(halves.map((half) => half.match(/\d+(?:[.,]\d+)?/g)!.length)).size === 1;
      });
    if (cuts.length > 0) return cuts.length === 1 ? cuts[0] : undefined;
  }
  return undefined;
}
