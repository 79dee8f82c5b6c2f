import { wordsOf } from '../words.ts';

export type Axis = 'lat' | 'lon' | 'northing' | 'easting' | 'y' | 'x';
export type Part = 'degrees' | 'minutes' | 'seconds' | 'hemisphere';

const any = (words: string): RegExp => new RegExp(`^(?:${words.trim().split(/\s+/).join('|')})$`, 'u');
const PREFIX = '(?:site|geo|geog|gps|cell|bts|tower|station|ant|tx|num|nr|dec|decimal|dd|wgs|cd)?';
const SUFFIX = '(?:dec|dd|dms|wgs|gps|deg|min|sec|dir|uke|estacao|site)?';

const AXES: [Axis, RegExp][] = [
  [
    'lat',
    any(`${PREFIX}(?:lat|lati|latt?itud(?:e|es|ine)?)${SUFFIX} breite breitengrad breedte breedtegraad szer szerokosc
      sirka sirina szelesseg enlem lintang breddegrad leveysaste широта πλατος 纬度 緯度 北纬 北緯 위도`),
  ],
  [
    'lon',
    any(`${PREFIX}(?:lon|lng|long|longi|longt?itud(?:e|es|ine)?)${SUFFIX} la?e?nge la?e?ngengrad lengte lengtegraad dl
      dlug dlugosc delka dlzka hosszusag boylam bujur lengdegrad pituusaste долгота довгота μηκος 经度 経度 經度 东经 東経 경도`),
  ],
  ['northing', any('northings? north nord norte hochwert nordwert utmn')],
  ['easting', any('eastings? east ost este leste rechtswert ostwert utme')],
  ['y', any('(?:coord|utm|point|pos)?y(?:coord|coordinate|koord|pos|utm)?')],
  ['x', any('(?:coord|utm|point|pos)?x(?:coord|coordinate|koord|pos|utm)?')],
];

const PARTS: [Part, RegExp][] = [
  ['degrees', any('(?:lat|long?)?deg degrees? degres? dg d g gr grad grados? graus? gradi stopnie st')],
  ['minutes', any('(?:lat|long?)?min mins minutes? minuten minutos? minuti minuty mn m')],
  ['seconds', any('(?:lat|long?)?sec secs seconde?s? sek sekunden sekundy seg segundos? secondi sc s')],
  ['hemisphere', any('(?:lat|long?)?dir direction hem hemi hemisphere hemisferio ref ns ew we n e w o')],
];

/** Words that make a column no less likely to be the position. */
const FILLER = any(`\\d+ site station stacji estacao estacion cell tower bts geo geog?r\\p{L}* gps wgs etrs utm dec dd
  decimal\\p{L}* dezimal dms gms coord\\p{L}* koord\\p{L}* nordliche ostliche in en num lambert`);

export function axisOf(word: string): Axis | undefined {
  return AXES.find(([, pattern]) => pattern.test(word))?.[0];
}

export interface ColumnName {
  /** In the order that the header names them. */
  axes: Axis[];
  part?: Part;
  /** The words that name no axis and no part, by which the parts of one position find each other. */
  rest: string;
  /** Whether the header says nothing else. */
  isPlain: boolean;
}

export function readColumnName(header: string): ColumnName {
  // A lone E or N names an axis, as in Swiss lists. Beside other words it is a hemisphere.
  const letter = /^(?:utm[ _]?)?([en])(?:[ _-]?[ck]oord\w*)?(?: ?[([].*|_k?m|_ft)?$/i
    .exec(header.trim())?.[1]
    ?.toLowerCase();
  if (letter) return { axes: [letter === 'e' ? 'easting' : 'northing'], rest: '', isPlain: true };
  const words = wordsOf(header.slice(0, 200)).flatMap(
    (word) => /^(lat|lon|long|lng)(lat|lon|long|lng)$/.exec(word)?.slice(1) ?? word,
  );
  const named = [...new Set(words.flatMap((word) => axisOf(word) ?? []))];
  // In "Latitude north" and "Y (latitude)", the word for the angle decides.
  const angles = named.filter((axis) => axis === 'lat' || axis === 'lon');
  const grid = named.filter((axis) => axis === 'northing' || axis === 'easting');
  const partOf = (word: string): Part | undefined => PARTS.find(([, pattern]) => pattern.test(word))?.[0];
  const parts = new Set(words.map(partOf).filter(Boolean));
  const rest = words.filter((word) => !axisOf(word) && !partOf(word));
  return {
    axes: [angles, grid, named].find((axes) => axes.length > 0) ?? [],
    part: parts.has('hemisphere') ? 'hemisphere' : parts.size === 1 ? [...parts][0] : undefined,
    rest: rest.join(' '),
    isPlain: rest.every((word) => FILLER.test(word)),
  };
}

/** Each pair of names, north first. */
export const AXIS_PAIRS: readonly (readonly [Axis, Axis])[] = [
  ['lat', 'lon'],
  ['northing', 'easting'],
  ['y', 'x'],
];

/** Whether a row has one cell that names a north axis and another that names its east axis. */
export function namesBothAxes(cells: readonly string[]): boolean {
  const axes = cells
    .slice(0, 500)
    .map((cell) => (/\d[.,]\d|^.{60}/.test(cell) ? '' : readColumnName(cell).axes.join()));
  return AXIS_PAIRS.some((pair) => pair.every((axis) => axes.includes(axis)));
}

/** O is east in German and Dutch, and west in Spanish and Italian. "Longitude" could be any language. */
export function meaningOfO(header: string): 'east' | 'west' | undefined {
  const words = wordsOf(header);
  if (words.some((word) => /^(?:la?e?nge|lengte|lengde|ostliche)/.test(word))) return 'east';
  return words.some((word) => /^longitud(?:ine)?$/.test(word)) ? 'west' : undefined;
}
