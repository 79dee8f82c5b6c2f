import type { Cover } from './covers.ts';
import type { Crowd } from './crowd.ts';
import { type DemandMap, type Layer, layerMaker, layerMeasurer } from './demand-map.ts';
import type { Disc } from './shapes.ts';

export interface RegionShares {
  /** Each region's discs, as ascending indices. A last region with none is what no disc covers. */
  regions: (readonly number[])[];
  /** For each crowd, each region's share of all requests. They add up to 1. */
  shares: Float64Array[];
}

/** What one layer gives to the regions that it reaches, which are numbered in the order in which they were found. */
interface LayerShares {
  regions: number[];
  shares: number[];
  uncovered: number;
}

/** More than sampling can miss of a layer that is covered throughout. */
const SAMPLING_SLACK = 0.01;

/**
 * The regions in which any of the crowds has demand. `onRegion` hears of each new region while sampling is under way,
 * so that it can refuse a network that is too large.
 */
export function regionShares(
  discs: readonly Disc[],
  map: DemandMap,
  crowds: readonly Crowd[] = [map],
  onRegion?: (discs: readonly number[]) => void,
): RegionShares {
  const found = new Map<Cover, number>();
  const numberOf = (cover: Cover): number => {
    if (!found.has(cover)) {
      found.set(cover, found.size);
      onRegion?.(cover.discs);
    }
    return found.get(cover)!;
  };
  const layersOf = layerMaker(discs, map);
  const measure = layerMeasurer((layer) => sharesOfLayer(layer, numberOf));
  const measuredCrowds = crowds.map((crowd) => {
    const layers = measure(layersOf(crowd));
    const shares = new Float64Array(found.size);
    let uncovered = 0;
    for (const { measured, scale } of layers) {
      uncovered += measured.uncovered * scale;
      for (let at = 0; at < measured.regions.length; at++)
        shares[measured.regions[at]!]! += measured.shares[at]! * scale;
    }
    return { shares, uncovered };
  });

  const sorted = [...found].sort(([a], [b]) => byDiscs(a.discs, b.discs));
  const regions = sorted.map(([cover]) => cover.discs);
  if (measuredCrowds.some(({ uncovered }) => uncovered > 0)) regions.push([]);
  const inOrder = ({ shares, uncovered }: (typeof measuredCrowds)[number]): Float64Array =>
    new Float64Array(regions.length).map((_, at) => (at < sorted.length ? (shares[sorted[at]![1]] ?? 0) : uncovered));
  return { regions, shares: measuredCrowds.map(inOrder) };
}

function sharesOfLayer(layer: Layer, numberOf: (cover: Cover) => number): LayerShares {
  const sums = new Map<Cover, { region: number; share: number }>();
  let seen = 0;
  const { sawGap } = layer.sample((cover, _x, _low, _high, share) => {
    seen += share;
    const sum = sums.get(cover);
    if (sum) sum.share += share;
    else sums.set(cover, { region: cover.discs.length > 0 ? numberOf(cover) : -1, share });
  });
  const isWhole = seen >= layer.share || (!sawGap && seen > layer.share * (1 - SAMPLING_SLACK));
  const result: LayerShares = { regions: [], shares: [], uncovered: isWhole ? 0 : layer.share - seen };
  for (const { region, share: sampled } of sums.values()) {
    const share = isWhole ? sampled * (layer.share / seen) : sampled;
    if (region < 0) result.uncovered += share;
    else {
      result.regions.push(region);
      result.shares.push(share);
    }
  }
  return result;
}

function byDiscs(a: readonly number[], b: readonly number[]): number {
  const differs = a.findIndex((disc, at) => disc !== b[at]);
  return differs < 0 || differs >= b.length ? a.length - b.length : a[differs]! - b[differs]!;
}
