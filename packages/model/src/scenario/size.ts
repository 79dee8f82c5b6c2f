import type { Cover } from '../geometry/covers.ts';
import { DEFAULT_SAMPLES, type DemandMap } from '../geometry/demand-map.ts';
import { type Disc, discFinder } from '../geometry/shapes.ts';
import type { Path } from '../input/document.ts';
import { LIMITS, type LimitName, pastLimit } from '../limits.ts';
import type { DiscForm } from './disc-schema.ts';
import { expectedCount } from './place-stations.ts';
import type { Scenario } from './scenario.ts';

/** Throws an error about this place in the user's file. */
export type Refuse = (path: Path, message: string) => never;

function hold(name: LimitName, amount: number, path: Path, refuse: Refuse, advice?: string): void {
  if (amount > LIMITS[name].most) refuse(path, `${pastLimit(name)}${advice ? `: ${advice}` : ''}`);
}

export function checkExplicitSize({ stations, regions, users = [], samples = 0 }: Scenario, refuse: Refuse): void {
  hold('stations', stations.length, ['stations'], refuse);
  hold('users', users.length, ['users'], refuse);
  hold('samples', samples * stations.length, ['samples'], refuse, '"samples" counts per station');
  const regionFiles = regions.reduce((sum, { demand }) => sum + demand.size, 0);
  hold('regionFiles', regionFiles, ['regions'], refuse);
}

/** Before any station is placed. */
export function checkCounts({ stations, tiers, window, users = [], catalog }: DiscForm, refuse: Refuse): void {
  const files = catalog.popularity?.size ?? catalog.files!;
  let count = stations.length;
  hold('stations', count, ['stations'], refuse);
  tiers.forEach((tier, index) => {
    count += expectedCount(tier, window!);
    hold('stations', count, ['tiers', index, 'density'], refuse, 'the density is per km², and the window in metres');
  });
  hold('users', users.length, ['users'], refuse);
  hold('files', files, ['catalog'], refuse);
  hold('regionFiles', count * files, ['catalog'], refuse, 'use fewer files or fewer stations');
}

/** Before any sampling. Each sample line is held against every disc that its own disc meets. */
export function checkSampling(discs: readonly Disc[], map: DemandMap, refuse: Refuse): void {
  const { samples = DEFAULT_SAMPLES, hotspots = [], users } = map;
  hold('stations', discs.length, ['tiers'], refuse);
  hold('samples', samples * discs.length, ['samples'], refuse, '"samples" counts per station');
  const find = discFinder(discs);
  let crossings = 0;
  const count = (disc: Disc): void => {
    crossings += samples * find(disc).length;
    hold('samples', crossings, [], refuse, 'lower "samples", or let fewer discs overlap (radii are in metres)');
  };
  if (!users) discs.forEach(count);
  for (const hotspot of hotspots) for (const index of find(hotspot)) count(discs[index]!);
}

/** While regions are found. A region's list of stations takes memory as its files do. */
export function regionCounter(files: number, refuse: Refuse): (cover: Cover) => void {
  let size = 0;
  return ({ discs }) => {
    size += Math.max(files, discs.length);
    hold('regionFiles', size, [], refuse, 'use fewer files, or discs that overlap less (radii are in metres)');
  };
}
