import type { Cover } from './covers.ts';
import { type DemandMap, demandLayers } from './demand-map.ts';
import type { Disc } from './shapes.ts';

export interface RegionShare {
  /** Ascending indices. None for what no disc covers. */
  discs: readonly number[];
  share: number;
}

/** More than sampling can miss of a layer that is covered throughout. */
const SAMPLING_SLACK = 0.01;

/**
 * Each region's share of all requests; they add up to 1. `onRegion` hears of each new region while sampling is under
 * way, so that it can refuse a network that is too large.
 */
export function regionShares(discs: readonly Disc[], map: DemandMap, onRegion?: (cover: Cover) => void): RegionShare[] {
  const regions = new Map<Cover, RegionShare>();
  let uncovered = 0;
  for (const layer of demandLayers(discs, map)) {
    const sums = new Map<Cover, { share: number }>();
    let seen = 0;
    const { sawGap } = layer.sample((cover, _x, _low, _high, share) => {
      seen += share;
      const sum = sums.get(cover);
      if (sum) sum.share += share;
      else {
        sums.set(cover, { share });
        if (!regions.has(cover)) onRegion?.(cover);
      }
    });
    const isWhole = seen >= layer.share || (!sawGap && seen > layer.share * (1 - SAMPLING_SLACK));
    if (!isWhole) uncovered += layer.share - seen;
    for (const [cover, sum] of sums) {
      const share = isWhole ? sum.share * (layer.share / seen) : sum.share;
      if (cover.discs.length === 0) uncovered += share;
      else regions.set(cover, { discs: cover.discs, share: share + (regions.get(cover)?.share ?? 0) });
    }
  }
  const covered = [...regions.values()].sort(byDiscs);
  return uncovered > 0 ? [...covered, { discs: [], share: uncovered }] : covered;
}

function byDiscs({ discs: a }: RegionShare, { discs: b }: RegionShare): number {
  const differs = a.findIndex((disc, at) => disc !== b[at]);
  return differs < 0 || differs >= b.length ? a.length - b.length : a[differs]! - b[differs]!;
}
