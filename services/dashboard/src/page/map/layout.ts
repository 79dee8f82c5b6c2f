import type { Network } from '@faircell/wire';
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';
import type { Size } from '../canvas.ts';
import { px } from '../format.ts';
import type { State } from '../state.ts';

export interface Place {
  x: number;
  y: number;
  radius: number;
}

interface Layout {
  /** Per station. In metres, north up, if `geographic`. */
  places: Place[];
  geographic: boolean;
  bounds: [left: number, bottom: number, right: number, top: number];
}

/** A layout in pixels. */
export interface Projection {
  places: Place[];
  /** From metres to pixels. Undefined for a graph layout. */
  locate: ((place: Place) => Place) | undefined;
  /** The scenario's window. */
  area: (Size & { x: number; y: number }) | undefined;
  /** Undefined for a graph layout, which has no distances. */
  pixelsPerM: number | undefined;
  /** The side of the square that each station has to itself, on average. */
  room: number;
}

const LAYOUT_STEPS = 300;
const LINK_LENGTH = 60;
const layouts = new WeakMap<Network, Layout>();

function layoutOf(network: Network): Layout {
  const { stations, window } = network;
  const geographic = stations.every(({ x, y }) => x !== undefined && y !== undefined);
  const places = geographic ? stations.map(({ x, y, radius = 0 }) => ({ x: x!, y: y!, radius })) : graphPlaces(network);
  const reach = (axis: 'x' | 'y', side: number): number =>
    side * Math.max(...places.map((place) => side * place[axis] + place.radius));
  const discs: Layout['bounds'] = [reach('x', -1), reach('y', -1), reach('x', 1), reach('y', 1)];
  const inside = window && places.every(({ x, y }) => x >= 0 && y >= 0 && x <= window.width && y <= window.height);
  return { places, geographic, bounds: geographic && inside ? [0, 0, window.width, window.height] : discs };
}

/** d3's forces are seeded, so every browser shows the same picture. */
function graphPlaces({ stations, links }: Network): Place[] {
  const nodes = stations.map((): { x?: number; y?: number } => ({}));
  forceSimulation(nodes)
    .force('links', forceLink(links.map(([source, target]) => ({ source, target }))).distance(LINK_LENGTH))
    .force('apart', forceManyBody().strength(-240))
    .force('clear', forceCollide(LINK_LENGTH / 3))
    .force('x', forceX().strength(0.05))
    .force('y', forceY().strength(0.09))
    .stop()
    .tick(LAYOUT_STEPS);
  return nodes.map(({ x, y }) => ({ x: x!, y: y!, radius: 0 }));
}

export function projectionOf(network: Network, { width, height }: Size, camera: State['camera']): Projection {
  if (!layouts.has(network)) layouts.set(network, layoutOf(network));
  const { places, geographic, bounds } = layouts.get(network)!;
  const [left, bottom, right, top] = bounds;
  const margin = places.some(({ radius }) => radius > 0) ? 16 : 72;
  const fit = Math.min((width - margin) / (right - left || 1), (height - margin) / (top - bottom || 1));
  const scale = camera.zoom * (geographic ? fit : Math.min(fit, 3));
  const project = ({ x, y, radius }: Place): Place => ({
    x: px(width / 2 + camera.x + (x - (left + right) / 2) * scale),
    y: px(height / 2 + camera.y - (y - (bottom + top) / 2) * scale),
    radius: px(radius * scale),
  });
  const room = camera.zoom * Math.sqrt((width * height) / places.length);
  const window = geographic ? network.window : undefined;
  const area = window && {
    ...project({ x: 0, y: window.height, radius: 0 }),
    width: window.width * scale,
    height: window.height * scale,
  };
  const [locate, pixelsPerM] = geographic ? [project, scale] : [];
  return { places: places.map(project), locate, area, pixelsPerM, room };
}
