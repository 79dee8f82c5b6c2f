/** Pools that pour their demand into the stations that hold them. Edge e joins pool `pool[e]` and `station[e]`. */
export interface Network {
  /** The edges of pool q are `firstEdge[q]` up to `firstEdge[q + 1]`. */
  firstEdge: Int32Array;
  pool: Int32Array;
  station: Int32Array;
  edgesOfStation: number[][];
  flow: Float64Array;
  /** Demand of each pool that has found no station yet. */
  unrouted: Float64Array;
  /** What each station can still take. */
  room: Float64Array;
  /** The group that each pool and each station is in. Flow stays inside a group. */
  poolGroup: Int32Array;
  stationGroup: Int32Array;
  /** Scratch: steps to the nearest station with room, or −1, and the next edge to try. */
  poolDistance: Int32Array;
  stationDistance: Int32Array;
  poolCursor: Int32Array;
  stationCursor: Int32Array;
}

export interface Group {
  label: number;
  stations: number[];
  pools: number[];
}

/**
 * Routes as much of a group's demand as fits, by Dinic's method. Afterwards a negative `stationDistance` marks the
 * stations that cannot pass load on to one with room: the overloaded side of a minimum cut.
 */
export function maximiseFlow(network: Network, group: Group): void {
  const { unrouted, poolDistance } = network;
  for (let moved = true; moved; ) {
    measureDistances(network, group);
    moved = false;
    for (const pool of group.pools) {
      while (unrouted[pool]! > 0 && poolDistance[pool]! >= 0) {
        const amount = pour(network, group.label, pool, unrouted[pool]!);
        if (amount === 0) break;
        unrouted[pool]! -= amount;
        moved = true;
      }
    }
  }
}

function measureDistances(network: Network, group: Group): void {
  const { firstEdge, flow, poolDistance, stationDistance, poolGroup } = network;
  const queue: number[] = [];
  for (const pool of group.pools) {
    poolDistance[pool] = -1;
    network.poolCursor[pool] = firstEdge[pool]!;
  }
  for (const station of group.stations) {
    stationDistance[station] = network.room[station]! > 0 ? 0 : -1;
    network.stationCursor[station] = 0;
    if (stationDistance[station] === 0) queue.push(station);
  }
  for (const station of queue) {
    for (const inward of network.edgesOfStation[station]!) {
      const pool = network.pool[inward]!;
      if (poolGroup[pool] !== group.label || poolDistance[pool]! >= 0) continue;
      poolDistance[pool] = stationDistance[station]!;
      for (let edge = firstEdge[pool]!; edge < firstEdge[pool + 1]!; edge++) {
        const giver = network.station[edge]!;
        if (flow[edge] === 0 || stationDistance[giver]! >= 0) continue;
        stationDistance[giver] = stationDistance[station]! + 1;
        queue.push(giver);
      }
    }
  }
}

/** Sends up to `most` from a pool along one shortest path. Iterative, since a path can be as long as a chain. */
function pour(network: Network, label: number, source: number, most: number): number {
  const { flow, room } = network;
  // Even entries gain flow, from a pool to a station; odd ones lose it, from that station back to another pool.
  const path: number[] = [];
  for (;;) {
    const last = path[path.length - 1];
    const atStation = path.length % 2 === 1;
    if (atStation && room[network.station[last!]!]! > 0) break;
    const next = atStation
      ? edgeToGiveUp(network, label, network.station[last!]!)
      : edgeToFill(network, label, last === undefined ? source : network.pool[last]!);
    if (next >= 0) path.push(next);
    else if (last === undefined) return 0;
    else {
      path.pop();
      if (atStation) network.poolCursor[network.pool[last]!]!++;
      else network.stationCursor[network.station[last]!]!++;
    }
  }
  const sink = network.station[path[path.length - 1]!]!;
  let amount = Math.min(most, room[sink]!);
  for (let step = 1; step < path.length; step += 2) amount = Math.min(amount, flow[path[step]!]!);
  for (let step = 0; step < path.length; step++) flow[path[step]!]! += step % 2 === 0 ? amount : -amount;
  room[sink]! -= amount;
  return amount;
}

function edgeToFill(network: Network, label: number, pool: number): number {
  const { poolCursor } = network;
  for (; poolCursor[pool]! < network.firstEdge[pool + 1]!; poolCursor[pool]!++) {
    const station = network.station[poolCursor[pool]!]!;
    if (network.stationGroup[station] === label && network.stationDistance[station] === network.poolDistance[pool]) {
      return poolCursor[pool]!;
    }
  }
  return -1;
}

function edgeToGiveUp(network: Network, label: number, station: number): number {
  const { stationCursor } = network;
  const edges = network.edgesOfStation[station]!;
  const nearer = network.stationDistance[station]! - 1;
  for (; nearer >= 0 && stationCursor[station]! < edges.length; stationCursor[station]!++) {
    const edge = edges[stationCursor[station]!]!;
    const pool = network.pool[edge]!;
    if (network.flow[edge]! > 0 && network.poolGroup[pool] === label && network.poolDistance[pool] === nearer)
      return edge;
  }
  return -1;
}

export function networkOf(pools: readonly { holders: readonly number[] }[], stationCount: number): Network {
  const firstEdge = new Int32Array(pools.length + 1);
  pools.forEach(({ holders }, pool) => {
    firstEdge[pool + 1] = firstEdge[pool]! + holders.length;
  });
  const edgeCount = firstEdge[pools.length]!;
  const network: Network = {
    firstEdge,
    pool: new Int32Array(edgeCount),
    station: new Int32Array(edgeCount),
    edgesOfStation: Array.from({ length: stationCount }, () => []),
    flow: new Float64Array(edgeCount),
    unrouted: new Float64Array(pools.length),
    room: new Float64Array(stationCount),
    poolGroup: new Int32Array(pools.length),
    stationGroup: new Int32Array(stationCount),
    poolDistance: new Int32Array(pools.length),
    stationDistance: new Int32Array(stationCount),
    poolCursor: new Int32Array(pools.length),
    stationCursor: new Int32Array(stationCount),
  };
  let edge = 0;
  pools.forEach(({ holders }, pool) => {
    for (const station of holders) {
      network.pool[edge] = pool;
      network.station[edge] = station;
      network.edgesOfStation[station]!.push(edge++);
    }
  });
  return network;
}
