import type { Catalog } from '../demand/catalog.ts';
import type { Random } from '../random.ts';
import { mostPopular } from './ranking.ts';

export type DrawRule = 'popularity' | 'uniform' | 'most-popular';

/** Gives that many different files, in the catalog's order. */
export type FileDrawer = (count: number, by: DrawRule, random: Random) => string[];

/**
 * A race takes one random number for each file and station, so larger scenarios draw from a tree. The chances are the
 * same, but a seed gives other files. These bounds must therefore stay, or saved scenarios would change.
 */
const LARGEST_RACE = { files: 100_000, stationFiles: 10_000_000 };

export function fileDrawer(catalog: Catalog, stationCount: number): FileDrawer {
  const canRace = catalog.size <= LARGEST_RACE.files && catalog.size * stationCount <= LARGEST_RACE.stationFiles;
  const drawers = new Map<DrawRule, IndexDrawer>();
  const drawerFor = (by: DrawRule): IndexDrawer => {
    if (by === 'most-popular') return topDrawer(catalog);
    const rates = new Float64Array(catalog.size).map((_, index) => (by === 'uniform' ? 1 : catalog.shareAt(index)));
    return canRace ? raceDrawer(rates) : treeDrawer(rates);
  };
  return (count, by, random) => {
    if (!drawers.has(by)) drawers.set(by, drawerFor(by));
    const indices = drawers.get(by)!(count, random);
    return indices.sort((a, b) => a - b).map((index) => catalog.fileAt(index));
  };
}

type IndexDrawer = (count: number, random: Random) => number[];

function topDrawer(catalog: Catalog): IndexDrawer {
  let top: number[] = [];
  return (count) => {
    if (count > top.length) top = mostPopular(catalog, 2 * count);
    return top.slice(0, count);
  };
}

/** The first to arrive in a race at these rates are a weighted draw without replacement. */
function raceDrawer(rates: Float64Array): IndexDrawer {
  return (count, random) => {
    const leaders: { index: number; time: number }[] = [];
    let timeToBeat = Number.POSITIVE_INFINITY;
    const keepFirst = (): void => {
      leaders.sort((a, b) => a.time - b.time || 0).splice(count);
      timeToBeat = leaders.at(-1)?.time ?? 0;
    };
    for (let index = 0; index < rates.length; index++) {
      const uniform = random();
      // An exponential number is never below the uniform one that it is made from, so most need no logarithm.
      if (uniform > timeToBeat * rates[index]!) continue;
      leaders.push({ index, time: -Math.log(1 - uniform) / rates[index]! });
      if (leaders.length > 2 * count) keepFirst();
    }
    keepFirst();
    return leaders.map(({ index }) => index);
  };
}

/** Each node of the tree holds the sum of its two children, and the leaves hold the rates. */
function treeDrawer(rates: Float64Array): IndexDrawer {
  const firstLeaf = rates.length;
  const sums = new Float64Array(2 * firstLeaf);
  sums.set(rates, firstLeaf);
  for (let node = firstLeaf - 1; node >= 1; node--) sums[node] = sums[2 * node]! + sums[2 * node + 1]!;
  const setRate = (index: number, rate: number): void => {
    sums[firstLeaf + index] = rate;
    for (let node = (firstLeaf + index) >> 1; node >= 1; node >>= 1) sums[node] = sums[2 * node]! + sums[2 * node + 1]!;
  };
  const drawOne = (random: Random): number => {
    let node = 1;
    while (node < firstLeaf) {
      const goesLeft = sums[2 * node + 1] === 0 || random() * sums[node]! < sums[2 * node]!;
      node = goesLeft ? 2 * node : 2 * node + 1;
    }
    return node - firstLeaf;
  };
  return (count, random) => {
    const drawn = new Set<number>();
    while (drawn.size < count && sums[1]! > 0) {
      const index = drawOne(random);
      drawn.add(index);
      setRate(index, 0);
    }
    for (const index of drawn) setRate(index, rates[index]!);
    // Files that nobody requests fill what is left.
    for (let index = 0; drawn.size < count; index++) drawn.add(index);
    return [...drawn];
  };
}
