/** The least and the greatest. `Math.min` takes only so many arguments. */
export function extent(values: readonly number[]): [number, number] {
  const [first = 0] = values;
  return [values.reduce((a, b) => Math.min(a, b), first), values.reduce((a, b) => Math.max(a, b), first)];
}

export function spansFactor(values: readonly number[], factor: number): boolean {
  const [least, greatest] = extent(values);
  return least > 0 && greatest >= factor * least;
}

/** Round ticks for a log axis that shows these values: Vega's own crowd it with a line for every digit. */
export function logAxis(values: readonly number[]): { values: number[]; format: string } {
  const [least, greatest] = extent(values.map(Math.log10).filter(Number.isFinite));
  const [low, high] = [Math.floor(least) - 1, Math.ceil(greatest) + 1];
  const digits = high - low <= 5 ? [1, 2, 5] : [1];
  const stride = Math.ceil((high - low) / 11);
  const ticks: number[] = [];
  for (let power = Math.floor(low / stride) * stride; power <= high; power += stride) {
    for (const digit of digits) ticks.push(Number(`${digit}e${power}`));
  }
  return { values: ticks, format: low < -4 || high > 7 ? '.0e' : ',~r' };
}

/** A unit's name, and its size in the unit that the data has. */
export type Unit = readonly [name: string, size: number];

export const TIME_UNITS: readonly Unit[] = [
  ['ms', 1],
  ['s', 1000],
  ['min', 60_000],
  ['h', 3_600_000],
];

export const BYTE_UNITS: readonly Unit[] = [
  ['bytes', 1],
  ['kB', 1e3],
  ['MB', 1e6],
  ['GB', 1e9],
];

/** The largest unit of which an axis up to `greatest` shows at least two. */
export function unitFor(greatest: number, units: readonly Unit[]): Unit {
  return units.findLast(([, size]) => greatest >= 2 * size) ?? units[0]!;
}
