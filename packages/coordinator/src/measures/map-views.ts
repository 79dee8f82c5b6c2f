import { demandReader, InputError, totalDemand, type User } from '@faircell/model';
import type { DemandSpot, DemandView, Network, ServedRegion } from '@faircell/wire';
import { demandsAt, type World } from '../world/world.ts';

// What the dashboard draws. No answer grows with the catalog or with the number of users.

const MOST_FILES = 50;
/** More users than a grid of this side has cells are added up in its cells. */
const GRID_SIDE = 24;

export function networkOf({ scenario, stations, neighbours }: World): Network {
  return {
    window: scenario.window,
    stations: stations.map((station) => ({
      ...station,
      cache: station.cache.slice(0, MOST_FILES),
      cacheSize: station.cache.length,
    })),
    links: neighbours.flatMap((others, station) =>
      others.filter((other) => other > station).map((other): [number, number] => [station, other]),
    ),
  };
}

export function regionsServedBy(world: World, id: string, nowMs: number): ServedRegion[] {
  const station = world.stations[world.indexOf.get(id) ?? -1];
  if (!station) throw new InputError(`unknown station "${id}"`);
  const scenario = world.scenarioAt(nowMs);
  const read = demandReader(scenario, 0);
  const files = station.cache.slice(0, MOST_FILES);
  return scenario.regions.flatMap(({ coveredBy }, region) =>
    coveredBy.includes(id)
      ? [{ region, coveredBy, demand: files.map((file) => ({ file, requests: read(region, file) })) }]
      : [],
  );
}

export function demandViewOf(world: World, nowMs: number): DemandView {
  const { frames, hotspots: firstHotspots, users: firstUsers } = world.scenario;
  const hasFrames = frames.length > 0;
  const crowdMoves = frames.some(({ hotspots, users }) => hotspots !== firstHotspots || users !== firstUsers);
  if (hasFrames && !crowdMoves) return { hasFrames, hotspots: [], users: [], nearStations: evenLoads(world, nowMs) };

  const scenario = world.scenarioAt(nowMs);
  const { hotspots = [], users = [] } = scenario;
  const total = totalDemand(scenario);
  return {
    hasFrames,
    hotspots: hotspots.map(({ x, y, radius, share }) => ({ x, y, radius, requests: share * total })),
    users: spotsOf(users, total * hotspots.reduce((left, { share }) => Math.max(0, left - share), 1)),
    nearStations: [],
  };
}

function evenLoads(world: World, nowMs: number): number[] {
  const loads = world.stations.map(() => 0);
  demandsAt(world, nowMs).forEach((demand, bucket) => {
    const { holders } = world.buckets[bucket]!;
    for (const holder of holders) loads[holder]! += demand / holders.length;
  });
  return loads;
}

function spotsOf(users: readonly User[], requests: number): DemandSpot[] {
  const present = users.filter(({ weight }) => weight > 0);
  const shown = present.length > GRID_SIDE ** 2 ? gathered(present) : present;
  const totalWeight = shown.reduce((sum, { weight }) => sum + weight, 0);
  return shown.map(({ x, y, weight }) => ({ x, y, requests: (requests * weight) / totalWeight }));
}

/** One user for each cell of the grid, at the centre of weight of those in it. */
function gathered(users: readonly User[]): User[] {
  const cellAlong = (axis: 'x' | 'y'): ((user: User) => number) => {
    const least = users.reduce((bound, user) => Math.min(bound, user[axis]), Number.POSITIVE_INFINITY);
    const extent = users.reduce((bound, user) => Math.max(bound, user[axis] - least), 0) || 1;
    return (user) => Math.min(GRID_SIDE - 1, Math.floor((GRID_SIDE * (user[axis] - least)) / extent));
  };
  const [columnOf, rowOf] = [cellAlong('x'), cellAlong('y')];
  const cells = new Map<number, User>();
  for (const user of users) {
    const key = rowOf(user) * GRID_SIDE + columnOf(user);
    const cell = cells.get(key) ?? { x: 0, y: 0, weight: 0 };
    cell.weight += user.weight;
    cell.x += ((user.x - cell.x) * user.weight) / cell.weight;
    cell.y += ((user.y - cell.y) * user.weight) / cell.weight;
    cells.set(key, cell);
  }
  return [...cells.values()];
}
