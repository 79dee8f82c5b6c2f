import type { Size } from '../canvas.ts';
import { shortened } from '../format.ts';
import type { Place } from './layout.ts';

const LONGEST_NAME = 16;
const CHARACTER_PX = 6.4;
const LINE_PX = 12;
/** From a marker's edge down to the middle of its name. */
const DROP_PX = 13;

export const nameOf = (id: string): string => shortened(id, LONGEST_NAME);

/** The stations in view whose names would cover no marker and no earlier name. */
export function withRoomForName(
  ids: readonly string[],
  places: readonly Place[],
  markerPx: number,
  size: Size,
): Set<string> {
  const visible = ids
    .map((id, index) => ({ id, ...places[index]! }))
    .filter(({ x, y }) => x >= 0 && y >= 0 && x <= size.width && y <= size.height);
  const taken = visible.map(({ x, y }) => ({ x, y, width: 1.5 * markerPx, height: 1.5 * markerPx }));
  const named = new Set<string>();
  for (const { id, x, y } of visible) {
    const box = { x, y: y + markerPx + DROP_PX, width: nameOf(id).length * CHARACTER_PX, height: LINE_PX };
    const covers = taken.some(
      (other) =>
        2 * Math.abs(other.x - box.x) < other.width + box.width &&
        2 * Math.abs(other.y - box.y) < other.height + box.height,
    );
    if (covers) continue;
    taken.push(box);
    named.add(id);
  }
  return named;
}
