import { parseCellNumber } from '../numbers.ts';
import { cellAt, labelOf, sampleOf, type Table } from '../table/table.ts';
import { splitLength } from '../units.ts';
import { folded } from '../words.ts';
import { parseAngle, parseHemisphere, splitPair } from './angle.ts';
import { parseGridReference, parsePoint, systemBefore } from './geometry.ts';
import { AXIS_PAIRS, type Axis, type ColumnName, type Part, readColumnName } from './names.ts';

/** One way to take a position from a row. */
export interface Source {
  /** What says which coordinate is which. `nothing` is a pair in one cell under a name that gives no order. */
  orderedBy: 'flags' | 'lat' | 'northing' | 'y' | 'format' | 'nothing';
  /** The columns of each coordinate. Both lists are the same where one cell holds both. */
  east: number[];
  north: number[];
  /** The east and north coordinates as text, or undefined where a cell that should hold both does not. */
  texts(cells: readonly string[]): [string, string] | undefined;
  /** Where one cell holds both. */
  form?: string;
  crs?: string;
}

export function isMostly(cells: readonly string[], holds: (cell: string) => unknown): boolean {
  return cells.filter(holds).length * 2 > cells.length;
}

export function isCoordinate(cell: string): boolean {
  return parseAngle(cell) !== undefined || !Number.isNaN(parseCellNumber(splitLength(cell).digits, () => '.'));
}

/** A coordinate from one column, or from degrees, minutes, seconds and hemisphere in several. */
function joined(cells: readonly string[], columns: readonly number[]): string {
  if (columns.length === 1) return cellAt(cells, columns[0]!);
  const parts = columns.map((column) => cellAt(cells, column));
  const numbers = parts.filter((part) => !parseHemisphere(part)).map((part) => part.replace(/[.,]0+$/, ''));
  while (numbers.at(-1) === '') numbers.pop();
  if (numbers.length === 0) return '';
  // A gap must not let the seconds pass for minutes.
  return [...numbers.map((part) => part || '?'), ...parts.filter(parseHemisphere)].join(' ');
}

export function twoColumns(orderedBy: Source['orderedBy'], east: number[], north: number[]): Source {
  return { orderedBy, east, north, texts: (cells) => [joined(cells, east), joined(cells, north)] };
}

export function oneColumn(orderedBy: Source['orderedBy'], column: number, first: 'east' | 'north'): Source {
  const texts = (cells: readonly string[]): [string, string] | undefined => {
    const pair = splitPair(cellAt(cells, column));
    return pair && first === 'north' ? [pair[1], pair[0]] : pair;
  };
  const form = first === 'north' ? 'latitude first' : 'longitude first';
  return { orderedBy, east: [column], north: [column], texts, form };
}

export function swapped({ east, north, form, orderedBy }: Source): Source {
  if (!form) return twoColumns(orderedBy, north, east);
  return oneColumn(orderedBy, east[0]!, form === 'latitude first' ? 'east' : 'north');
}

function formatted(column: number, form: string, parse: (cell: string) => [string, string] | undefined): Source {
  return { orderedBy: 'format', east: [column], north: [column], form, texts: (cells) => parse(cellAt(cells, column)) };
}

export function describeSource(table: Table, { east, north, form }: Source, inDegrees = true): string {
  const labels = (columns: number[]): string => columns.map((column) => labelOf(table, column)).join(' + ');
  if (form) return `${labels(east)} (${form})`;
  const [up, across] = inDegrees ? ['latitude', 'longitude'] : ['northing', 'easting'];
  return `${up} from ${labels(north)}, ${across} from ${labels(east)}`;
}

/** The ways in which the table could hold positions, in groups from the surest to the least sure. */
export function findSources(table: Table, prefersGrid: boolean): Source[][] {
  const columns = Array.from({ length: Math.min(table.width, 1000) }, (_, column) => column);
  const names = columns.map((column) => readColumnName(table.header[column] ?? ''));
  const samples = columns.map((column) => sampleOf(table, column));
  const holding = (holds: (cell: string) => unknown): number[] =>
    columns.filter((column) => isMostly(samples[column]!.slice(0, 50), holds));

  const [angles, ...grids] = AXIS_PAIRS.map(([northAxis, eastAxis]) => {
    const [norths, easts] = [northAxis, eastAxis].map((axis) => axisColumns(axis, names, samples)) as [
      number[][],
      number[][],
    ];
    // Several of each pair up in their order; otherwise every pairing is possible.
    const pairs = norths.flatMap((north, index) =>
      (norths.length === easts.length ? [easts[index]!] : easts).map((east) => [east, north] as const),
    );
    return pairs.map(([east, north]) => twoColumns(northAxis as Source['orderedBy'], east, north));
  });
  const points = columns
    .filter((column) => samples[column]!.some(parsePoint))
    .map((column) => ({ ...formatted(column, 'points', parsePoint), crs: systemBefore(samples[column]![0]) }));
  // "48,85" is one number, and "12 14" could be anything.
  const pairs = holding((cell) => splitPair(cell)?.every((half) => /[.,°º]|\p{L}|\d{5}/u.test(half))).map((column) => {
    const { axes } = names[column]!;
    // Opendatasoft portals, which many cities use, write latitude first under this name.
    if (folded(table.header[column] ?? '').startsWith('geopoint')) return oneColumn('format', column, 'north');
    if (axes.length !== 2) return oneColumn('nothing', column, 'north');
    return oneColumn('format', column, AXIS_PAIRS.some(([north]) => north === axes[0]) ? 'north' : 'east');
  });
  const references = holding(parseGridReference)
    .filter((column) => /ngr|gridref/.test(folded(table.header[column] ?? '')))
    .map((column) => ({ ...formatted(column, 'grid references', parseGridReference), crs: 'EPSG:27700' }));

  const ordered = pairs.filter(({ orderedBy }) => orderedBy !== 'nothing');
  const geometry = table.unit === 'feature' ? points.filter(({ east }) => table.header[east[0]!] === 'geometry') : [];
  const named = prefersGrid ? [...grids, angles!, points, ordered] : [angles!, points, ordered, ...grids];
  const unordered = pairs.filter((source) => !ordered.includes(source));
  return [geometry, ...named, references, unordered].filter((group) => group.length > 0);
}

/** The likeliest columns for one axis, each with the columns of its minutes, seconds and hemisphere. */
function axisColumns(axis: Axis, names: ColumnName[], samples: string[][]): number[][] {
  const isAngle = axis === 'lat' || axis === 'lon';
  const named = [...names.keys()].filter((column) => names[column]!.axes.join() === axis);
  const isFraction = (column: number): boolean => ['minutes', 'seconds'].includes(names[column]!.part!);
  // The S of a lone "Latitude (S)" is no seconds.
  const whole = isAngle && named.length > 1 ? named.filter((column) => !isFraction(column)) : named;
  const filled = whole.filter((column) => samples[column]!.some(isCoordinate));
  // A column may be empty or unreadable all through the sample: the account of the rows will say so.
  const usable = filled.length > 0 ? filled : whole.filter((column) => isAngle && names[column]!.isPlain);
  const plain = usable.filter((column) => names[column]!.isPlain);
  return (plain.length > 0 ? plain : usable).map((base) => {
    if (!isAngle) return [base];
    const find = (part: Part, after: number): number | undefined => {
      const fits = (column: number): boolean =>
        part === 'hemisphere' ? isMostly(samples[column]!, parseHemisphere) : names[column]!.part === part;
      const next = names[after + 1];
      const isNext =
        next &&
        fits(after + 1) &&
        (next.axes.length > 0 ? next.axes.join() === axis : next.isPlain && (next.part || !next.rest));
      if (isNext) return after + 1;
      const sameName = named.filter(fits);
      return (
        sameName.find((column) => names[column]!.rest === names[base]!.rest) ??
        (part === 'hemisphere' ? sameName[0] : undefined)
      );
    };
    const minutes = isMostly(samples[base]!, (cell) => /^[+-]?\d+(?:[.,]0+)?°?$/.test(cell))
      ? find('minutes', base)
      : undefined;
    const seconds = minutes === undefined ? undefined : find('seconds', minutes);
    const hasLetters = samples[base]!.some((cell) => parseAngle(cell)?.hemisphere);
    const hemisphere = hasLetters ? undefined : find('hemisphere', seconds ?? minutes ?? base);
    return [base, minutes, seconds, hemisphere].filter((column) => column !== undefined);
  });
}
