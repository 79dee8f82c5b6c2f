import Flatbush from 'flatbush';

/** In metres, like all geometry. */
export interface Point {
  x: number;
  y: number;
}

export interface Disc extends Point {
  radius: number;
}

/** A rectangle with its corner at 0, 0. */
export interface Window {
  width: number;
  height: number;
}

/** Half the chord that a line cuts from a disc, at `offset` from its centre; 0 if it misses. */
export function halfChord(radius: number, offset: number): number {
  return Math.sqrt(Math.max(0, (radius - offset) * (radius + offset)));
}

/** The x of the places where two circles cross. */
export function crossingsX(a: Disc, b: Disc): number[] {
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  const apart = Math.sqrt(dx * dx + dy * dy);
  if (apart >= a.radius + b.radius || apart <= Math.abs(a.radius - b.radius)) return [];
  const along = (apart + ((a.radius - b.radius) * (a.radius + b.radius)) / apart) / 2;
  const across = halfChord(a.radius, along);
  return [a.x + (along * dx - across * dy) / apart, a.x + (along * dx + across * dy) / apart];
}

/** Gives the indices of the discs that meet a disc. With radius 0, those that cover a point. */
export type DiscFinder = (probe: Disc) => number[];

export function discFinder(discs: readonly Disc[]): DiscFinder {
  const index = new Flatbush(discs.length);
  for (const { x, y, radius } of discs) index.add(x - radius, y - radius, x + radius, y + radius);
  index.finish();
  return ({ x, y, radius }) =>
    index.search(x - radius, y - radius, x + radius, y + radius, (found) => {
      const disc = discs[found]!;
      return (disc.x - x) ** 2 + (disc.y - y) ** 2 <= (disc.radius + radius) ** 2;
    });
}
