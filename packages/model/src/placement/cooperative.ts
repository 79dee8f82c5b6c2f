export interface RankedFile {
  file: string;
  /** Of all requests. */
  share: number;
}

/** A cache that is either given, or has `free` places to fill. */
export interface CacheToFill {
  given: string[];
  free: number;
}

/** Files are their ranks here: 0 is the most popular. */
interface Game {
  regions: readonly (readonly number[])[];
  weights: Float64Array;
  shares: number[];
  caches: number[][];
  /** Scratch, by file: the weight and the number of a station's regions in which another station holds it. */
  takenWeight: Float64Array;
  takenCount: Int32Array;
  /** Scratch, by file: the region in which it was last counted. */
  countedIn: Int32Array;
}

/** A station changes its cache only for a gain beyond rounding, so the passes must end. */
const LEAST_GAIN = 1e-12;

/**
 * Best response, after Avrachenkov, Goseling and Serbetci: each station in turn takes the files that add the most demand
 * which no other covering station holds, until none can do better. `regions` lists each region's stations, `weights`
 * its demand, and `files` falls in popularity.
 */
export function cooperativeCaches(
  stations: readonly CacheToFill[],
  regions: readonly (readonly number[])[],
  weights: Float64Array,
  files: readonly RankedFile[],
): string[][] {
  const rankOf = new Map(files.map(({ file }, rank) => [file, rank]));
  const game: Game = {
    regions,
    weights,
    shares: files.map(({ share }) => share),
    caches: stations.map(({ given }) => given.flatMap((file) => rankOf.get(file) ?? [])),
    takenWeight: new Float64Array(files.length),
    takenCount: new Int32Array(files.length),
    countedIn: new Int32Array(files.length).fill(-1),
  };
  const regionsOf = stations.map((): number[] => []);
  regions.forEach((covering, region) => {
    if (weights[region]! > 0) for (const station of covering) regionsOf[station]!.push(region);
  });

  // A station looks again only when a neighbour has changed its cache.
  const mustLook = stations.map(() => true);
  while (mustLook.includes(true)) {
    stations.forEach(({ free }, station) => {
      const better = mustLook[station] && free > 0 && betterCache(game, station, regionsOf[station]!, free);
      if (better) {
        game.caches[station] = better;
        for (const region of regionsOf[station]!) for (const other of regions[region]!) mustLook[other] = true;
      }
      mustLook[station] = false;
    });
  }
  return stations.map(({ given, free }, station) =>
    free > 0 ? game.caches[station]!.sort((a, b) => a - b).map((rank) => files[rank]!.file) : given,
  );
}

/** The station's best cache, if that is better than its present one. */
function betterCache(game: Game, station: number, ownRegions: readonly number[], size: number): number[] | undefined {
  const { weights, shares, takenWeight, takenCount, countedIn } = game;
  const taken = countTaken(game, station, ownRegions);
  const ownWeight = ownRegions.reduce((sum, region) => sum + weights[region]!, 0);
  const gainOf = (rank: number): number =>
    takenCount[rank] === ownRegions.length ? 0 : shares[rank]! * Math.max(0, ownWeight - takenWeight[rank]!);
  const worthOf = (cache: readonly number[]): number => cache.reduce((sum, rank) => sum + gainOf(rank), 0);

  // No file can beat `size` more popular ones that no neighbour holds.
  const candidates: { rank: number; gain: number }[] = [];
  for (let rank = 0, untaken = 0; rank < shares.length && untaken < size; rank++) {
    candidates.push({ rank, gain: gainOf(rank) });
    if (takenCount[rank] === 0) untaken++;
  }
  candidates.sort((a, b) => b.gain - a.gain);
  const best = candidates.slice(0, size).map(({ rank }) => rank);
  const present = game.caches[station]!;
  const isBetter = present.length === 0 || worthOf(best) > worthOf(present) * (1 + LEAST_GAIN);

  for (const rank of taken) {
    takenWeight[rank] = 0;
    takenCount[rank] = 0;
    countedIn[rank] = -1;
  }
  return isBetter ? best : undefined;
}

/** Fills the scratch arrays for one station, and gives the files that its neighbours hold. */
function countTaken(game: Game, station: number, ownRegions: readonly number[]): number[] {
  const { regions, weights, caches, takenWeight, takenCount, countedIn } = game;
  const taken: number[] = [];
  for (const region of ownRegions) {
    for (const other of regions[region]!) {
      if (other === station) continue;
      for (const rank of caches[other]!) {
        if (countedIn[rank] === region) continue;
        countedIn[rank] = region;
        takenWeight[rank]! += weights[region]!;
        if (takenCount[rank]!++ === 0) taken.push(rank);
      }
    }
  }
  return taken;
}
