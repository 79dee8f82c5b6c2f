import { seededRandom } from '../random.ts';
import { type Cover, CoverWalk } from './covers.ts';
import { type Crowd, shareLeftBy } from './crowd.ts';
import { type Coverage, sampleArea } from './sample-area.ts';
import { type Area, sampleLines } from './sample-lines.ts';
import { type Disc, discFinder, type Point, type Window } from './shapes.ts';

/** A disc over which this share of all requests is spread evenly. */
export interface Hotspot extends Disc {
  share: number;
}

export interface User extends Point {
  weight: number;
}

/** Where requests come from. What the hotspots leave goes to the users, or without them to the whole window. */
export interface DemandMap {
  window?: Window;
  hotspots?: Hotspot[];
  users?: User[];
  /** Of the sampling. */
  seed?: number;
  /** Sample lines per disc. */
  samples?: number;
}

export const DEFAULT_SEED = 1;
export const DEFAULT_SAMPLES = 128;

/** Requests spread evenly along a vertical line, or at one point, as a share of all requests. */
export type DemandVisitor = (cover: Cover, x: number, low: number, high: number, share: number) => void;

/** One of the parts that demand is the sum of. Its shares are estimates, which should add up to `share`. */
export interface Layer {
  /** Layers with the same key differ only in their share, so one sampling does for both. */
  key: string | readonly User[];
  share: number;
  sample(visit: DemandVisitor): { sawGap: boolean };
}

/** Gives the layers of any crowd over these discs. One set of discs is the same `Cover` in all of them. */
export function layerMaker(discs: readonly Disc[], map: DemandMap): (crowd: Crowd) => Layer[] {
  const { window, seed = DEFAULT_SEED, samples: lineCount = DEFAULT_SAMPLES } = map;
  const coverage: Coverage = { discs, find: discFinder(discs), walk: new CoverWalk(discs.length), lineCount };
  const evenLayer = (area: Area, share: number, label: number): Layer => ({
    key: [label, area.disc?.x, area.disc?.y, area.disc?.radius].join(),
    share,
    sample: (visit) => {
      const density = share / sizeOf(area);
      return sampleArea(coverage, area, seededRandom(seed, 'lines', label), (cover, x, low, high, size) =>
        visit(cover, x, low, high, size * density),
      );
    },
  });
  return ({ hotspots = [], users }) => {
    const rest = shareLeftBy(hotspots);
    const layers = hotspots.map((disc, index) => evenLayer({ window, disc }, disc.share, index + 1));
    layers.push(users ? userLayer(coverage, users, rest) : evenLayer({ window }, rest, 0));
    // Shares that add up to 100% can leave a rounding error.
    return layers.filter(({ share }) => share > 1e-12);
  };
}

/** Layers are kept for this many crowds, so that one which pauses for a frame or two need not be measured again. */
const CROWDS_REMEMBERED = 3;

/** Measures each layer of a crowd, or takes what it measured of the same layer a little earlier, to be scaled. */
export function layerMeasurer<Measure>(
  measure: (layer: Layer) => Measure,
): (layers: readonly Layer[]) => { measured: Measure; scale: number }[] {
  const recent = new Map<Layer['key'], { measured: Measure; share: number }>();
  let room = 0;
  return (layers) => {
    room = Math.max(room, CROWDS_REMEMBERED * layers.length);
    const results = layers.map((layer) => {
      const known = recent.get(layer.key) ?? { measured: measure(layer), share: layer.share };
      recent.delete(layer.key);
      recent.set(layer.key, known);
      return { measured: known.measured, scale: layer.share / known.share };
    });
    for (const key of recent.keys()) if (recent.size > room) recent.delete(key);
    return results;
  };
}

function userLayer({ find, walk }: Coverage, users: readonly User[], share: number): Layer {
  const totalWeight = users.reduce((sum, { weight }) => sum + weight, 0);
  const sample: Layer['sample'] = (visit) => {
    for (const { x, y, weight } of users) {
      if (weight === 0) continue;
      walk.leaveAll();
      for (const disc of find({ x, y, radius: 0 })) walk.cross(disc);
      visit(walk.cover(), x, y, y, share * (weight / totalWeight));
    }
    return { sawGap: false };
  };
  return { key: users, share, sample };
}

/** In square metres. The unbounded plane counts as 1, which keeps the proportions within a region. */
function sizeOf({ window, disc }: Area): number {
  if (!disc) return window ? window.width * window.height : 1;
  let size = 0;
  const midpoints = (): number => 0.5;
  sampleLines(disc, [], { window }, 1024, midpoints, (_x, low, high, width) => {
    size += (high - low) * width;
  });
  return size;
}
