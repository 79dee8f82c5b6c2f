/** Buckets that pour their demand into the stations that hold them. Edge e joins bucket `bucket[e]` and `station[e]`. */
export interface Network {
  /** The edges of bucket q are `firstEdge[q]` up to `firstEdge[q + 1]`. */
  firstEdge: Int32Array;
  bucket: Int32Array;
  station: Int32Array;
  edgesOfStation: number[][];
  flow: Float64Array;
  /** Demand of each bucket that has found no station yet. */
  unrouted: Float64Array;
  /** What each station can still take. */
  room: Float64Array;
  /** The group that each bucket and each station is in. Flow stays inside a group. */
  bucketGroup: Int32Array;
  stationGroup: Int32Array;
  /** Scratch: steps to the nearest station with room, or −1, and the next edge to try. */
  bucketDistance: Int32Array;
  stationDistance: Int32Array;
  bucketCursor: Int32Array;
  stationCursor: Int32Array;
}

export interface Group {
  label: number;
  stations: number[];
  buckets: number[];
}

/**
 * Routes as much of a group's demand as fits, by Dinic's method. Afterwards a negative `stationDistance` marks the
 * stations that cannot pass load on to one with room: the overloaded side of a minimum cut.
 */
export function maximiseFlow(network: Network, group: Group): void {
  const { unrouted, bucketDistance } = network;
  for (let moved = true; moved; ) {
    measureDistances(network, group);
    moved = false;
    for (const bucket of group.buckets) {
      while (unrouted[bucket]! > 0 && bucketDistance[bucket]! >= 0) {
        const amount = pour(network, group.label, bucket, unrouted[bucket]!);
        if (amount === 0) break;
        unrouted[bucket]! -= amount;
        moved = true;
      }
    }
  }
}

function measureDistances(network: Network, group: Group): void {
  const { firstEdge, flow, bucketDistance, stationDistance, bucketGroup } = network;
  const queue: number[] = [];
  for (const bucket of group.buckets) {
    bucketDistance[bucket] = -1;
    network.bucketCursor[bucket] = firstEdge[bucket]!;
  }
  for (const station of group.stations) {
    stationDistance[station] = network.room[station]! > 0 ? 0 : -1;
    network.stationCursor[station] = 0;
    if (stationDistance[station] === 0) queue.push(station);
  }
  for (const station of queue) {
    for (const inward of network.edgesOfStation[station]!) {
      const bucket = network.bucket[inward]!;
      if (bucketGroup[bucket] !== group.label || bucketDistance[bucket]! >= 0) continue;
      bucketDistance[bucket] = stationDistance[station]!;
      for (let edge = firstEdge[bucket]!; edge < firstEdge[bucket + 1]!; edge++) {
        const giver = network.station[edge]!;
        if (flow[edge] === 0 || stationDistance[giver]! >= 0) continue;
        stationDistance[giver] = stationDistance[station]! + 1;
        queue.push(giver);
      }
    }
  }
}

/** Sends up to `most` from a bucket along one shortest path. Iterative, since a path can be as long as a chain. */
function pour(network: Network, label: number, source: number, most: number): number {
  const { flow, room } = network;
  // Even entries gain flow, from a bucket to a station; odd ones lose it, from that station back to another bucket.
  const path: number[] = [];
  for (;;) {
    const last = path[path.length - 1];
    const atStation = path.length % 2 === 1;
    if (atStation && room[network.station[last!]!]! > 0) break;
    const next = atStation
      ? edgeToGiveUp(network, label, network.station[last!]!)
      : edgeToFill(network, label, last === undefined ? source : network.bucket[last]!);
    if (next >= 0) path.push(next);
    else if (last === undefined) return 0;
    else {
      path.pop();
      if (atStation) network.bucketCursor[network.bucket[last]!]!++;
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

function edgeToFill(network: Network, label: number, bucket: number): number {
  const { bucketCursor } = network;
  for (; bucketCursor[bucket]! < network.firstEdge[bucket + 1]!; bucketCursor[bucket]!++) {
    const station = network.station[bucketCursor[bucket]!]!;
    if (
      network.stationGroup[station] === label &&
      network.stationDistance[station] === network.bucketDistance[bucket]
    ) {
      return bucketCursor[bucket]!;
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
    const bucket = network.bucket[edge]!;
    if (network.flow[edge]! > 0 && network.bucketGroup[bucket] === label && network.bucketDistance[bucket] === nearer)
      return edge;
  }
  return -1;
}

export function networkOf(buckets: readonly { holders: readonly number[] }[], stationCount: number): Network {
  const firstEdge = new Int32Array(buckets.length + 1);
  buckets.forEach(({ holders }, bucket) => {
    firstEdge[bucket + 1] = firstEdge[bucket]! + holders.length;
  });
  const edgeCount = firstEdge[buckets.length]!;
  const network: Network = {
    firstEdge,
    bucket: new Int32Array(edgeCount),
    station: new Int32Array(edgeCount),
    edgesOfStation: Array.from({ length: stationCount }, () => []),
    flow: new Float64Array(edgeCount),
    unrouted: new Float64Array(buckets.length),
    room: new Float64Array(stationCount),
    bucketGroup: new Int32Array(buckets.length),
    stationGroup: new Int32Array(stationCount),
    bucketDistance: new Int32Array(buckets.length),
    stationDistance: new Int32Array(stationCount),
    bucketCursor: new Int32Array(buckets.length),
    stationCursor: new Int32Array(stationCount),
  };
  let edge = 0;
  buckets.forEach(({ holders }, bucket) => {
    for (const station of holders) {
      network.bucket[edge] = bucket;
      network.station[edge] = station;
      network.edgesOfStation[station]!.push(edge++);
    }
  });
  return network;
}
