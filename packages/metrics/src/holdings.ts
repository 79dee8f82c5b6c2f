/**
 * Who holds which bucket, as flat arrays. An edge joins one bucket to one of its holders. Edges are numbered by bucket,
 * then in the order of its holders.
 */
export interface Holdings {
  /** The edges of bucket q are `firstEdge[q]` up to `firstEdge[q + 1]`. */
  firstEdge: Int32Array;
  bucketOf: Int32Array;
  stationOf: Int32Array;
  /** Each station's edges to the buckets that it shares, in the order in which it reports its amounts. */
  sharedEdges: number[][];
  /** Each station's edge to the bucket that it holds alone, or −1. */
  ownEdge: Int32Array;
}

export function holdingsOf(buckets: readonly { holders: readonly number[] }[], stationCount: number): Holdings {
  const firstEdge = new Int32Array(buckets.length + 1);
  for (const [bucket, { holders }] of buckets.entries()) firstEdge[bucket + 1] = firstEdge[bucket]! + holders.length;
  const holdings: Holdings = {
    firstEdge,
    bucketOf: new Int32Array(firstEdge[buckets.length]!),
    stationOf: new Int32Array(firstEdge[buckets.length]!),
    sharedEdges: Array.from({ length: stationCount }, () => []),
    ownEdge: new Int32Array(stationCount).fill(-1),
  };
  let edge = 0;
  for (const [bucket, { holders }] of buckets.entries()) {
    for (const station of holders) {
      holdings.bucketOf[edge] = bucket;
      holdings.stationOf[edge] = station;
      if (holders.length > 1) holdings.sharedEdges[station]!.push(edge);
      else holdings.ownEdge[station] = edge;
      edge++;
    }
  }
  return holdings;
}
