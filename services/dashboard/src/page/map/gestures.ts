import type { Size } from '../canvas.ts';
import { focusOn, type Run, select, state, update, WHOLE_MAP } from '../state.ts';
import type { Place } from './layout.ts';

type Point = Pick<Place, 'x' | 'y'>;

const MOST_ZOOM = 40;
const LEAST_DRAG_PX = 4;
const LINK_REACH_PX = 7;
const ARROWS = new Map([
  ['ArrowLeft', [-1, 0]],
  ['ArrowRight', [1, 0]],
  ['ArrowUp', [0, -1]],
  ['ArrowDown', [0, 1]],
]);

let drag: { start: Point; camera: Point; station: string | undefined; moved: boolean } | undefined;

/** `pivot` stays where it is. It counts from the map's centre. */
export function zoomBy(factor: number, pivot: Point = { x: 0, y: 0 }): void {
  const { zoom, x, y } = state.camera;
  const ratio = Math.min(zoom * factor, MOST_ZOOM) / zoom;
  const camera = { zoom: zoom * ratio, x: pivot.x + (x - pivot.x) * ratio, y: pivot.y + (y - pivot.y) * ratio };
  update({ camera: camera.zoom > 1 ? camera : WHOLE_MAP });
}

function pointOf({ currentTarget, clientX, clientY }: MouseEvent): Point {
  const { left, top } = (currentTarget as Element).getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

function distanceToSegment({ x, y }: Point, a: Point, b: Point): number {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const along = Math.min(Math.max(((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy || 1), 0), 1);
  return Math.hypot(x - a.x - along * dx, y - a.y - along * dy);
}

function indexOfLeast(values: readonly number[], below: number): number {
  return values.reduce((best, value, index) => (value < (values[best] ?? below) ? index : best), -1);
}

interface Gestures {
  down(event: PointerEvent): void;
  move(event: PointerEvent): void;
  up(event: PointerEvent): void;
  cancel(): void;
  wheel(event: WheelEvent): void;
  key(event: KeyboardEvent): void;
}

export function gesturesOn({ network }: Run, places: readonly Place[], size: Size): Gestures {
  const ids = network.stations.map(({ id }) => id);
  const stationAt = ({ target }: Event): string | undefined =>
    ids[Number((target as Element).closest<SVGElement>('[data-index]')?.dataset.index)];
  const fromCentre = ({ x, y }: Point): Point => ({ x: x - size.width / 2, y: y - size.height / 2 });

  const chooseLinkAt = (point: Point): void => {
    const distances = network.links.map(([a, b]) => distanceToSegment(point, places[a]!, places[b]!));
    const ends = network.links[indexOfLeast(distances, LINK_REACH_PX)]?.map((end) => ids[end]!);
    if (!ends) {
      update({ scope: {}, selection: new Set() });
      return;
    }
    const [from, to] = ends[1] === state.focus ? ends.reverse() : ends;
    focusOn(from!);
    update({ scope: { from, to, both: true } });
  };

  /** To the nearest station in that direction, bringing it into view. */
  const step = (origin: Point, [dx, dy]: number[], map: Element): void => {
    const costs = places.map(({ x, y }) => {
      const ahead = (x - origin.x) * dx! + (y - origin.y) * dy!;
      return ahead > 0 ? ahead + 2 * Math.abs((x - origin.x) * dy! - (y - origin.y) * dx!) : Number.POSITIVE_INFINITY;
    });
    const next = indexOfLeast(costs, Number.POSITIVE_INFINITY);
    if (next < 0) return;
    focusOn(ids[next]!);
    map.querySelector<SVGElement>(`[data-index="${next}"]`)?.focus({ preventScroll: true });
    const { x, y } = fromCentre(places[next]!);
    const { camera } = state;
    if (Math.abs(x) > size.width / 2 || Math.abs(y) > size.height / 2)
      update({ camera: { zoom: camera.zoom, x: camera.x - x, y: camera.y - y } });
  };

  const cancel = (): void => {
    drag = undefined;
    update({ marquee: undefined });
  };

  return {
    cancel,
    down(event) {
      if (event.button !== 0) return;
      drag = { start: pointOf(event), camera: state.camera, station: stationAt(event), moved: false };
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
    },
    move(event) {
      if (!drag) return;
      const { x, y } = pointOf(event);
      const { start, camera } = drag;
      const { zoom } = state.camera;
      drag.moved ||= Math.hypot(x - start.x, y - start.y) > LEAST_DRAG_PX;
      if (!drag.moved) return;
      if (zoom > 1 && !event.shiftKey && !state.marquee)
        update({ camera: { zoom, x: camera.x + x - start.x, y: camera.y + y - start.y } });
      else
        update({ marquee: [Math.min(x, start.x), Math.min(y, start.y), Math.max(x, start.x), Math.max(y, start.y)] });
    },
    up(event) {
      if (state.marquee) {
        const [left, top, right, bottom] = state.marquee;
        const inside = places.map(({ x, y }) => x >= left && x <= right && y >= top && y <= bottom);
        update({ selection: new Set(ids.filter((_, index) => inside[index])) });
      } else if (drag && !drag.moved) {
        if (drag.station === undefined) chooseLinkAt(drag.start);
        else select(drag.station, event.shiftKey || event.ctrlKey || event.metaKey);
      }
      cancel();
    },
    wheel(event) {
      // Where the page itself scrolls, the wheel is the page's.
      if (!event.ctrlKey && document.documentElement.scrollHeight > innerHeight) return;
      event.preventDefault();
      zoomBy(event.deltaY < 0 ? 1.15 : 1 / 1.15, fromCentre(pointOf(event)));
    },
    key(event) {
      const id = stationAt(event);
      const arrow = ARROWS.get(event.key);
      if (id === undefined) return;
      if (arrow) step(places[ids.indexOf(id)]!, arrow, event.currentTarget as Element);
      else if (event.key === ' ' || event.key === 'Enter') select(id, event.key === ' ');
      else if (event.key === 'Escape') update({ selection: new Set(), scope: {} });
      else return;
      event.preventDefault();
    },
  };
}
