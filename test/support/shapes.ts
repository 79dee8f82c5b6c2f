// Networks of regular shapes, as scenario files would have them.

const scenarioOf = (count, regions, utilityOf = () => ({ kind: 'log' })) => ({
  stations: Array.from({ length: count }, (_, at) => ({ id: `s${at}`, cache: ['f'], utility: utilityOf(at) })),
  regions: regions.map(([stations, f]) => ({ coveredBy: stations.map((at) => `s${at}`), demand: { f } })),
});

/**
 * Stations in a line or a ring. Each shares 100 with the next, and has 10 of its own, or 11 in the first half. That
 * excess has to be passed along to the other half, so all end with one load.
 */
export function road(length, { ring = false } = {}) {
  const own = Array.from({ length }, (_, at) => [[at], at < length / 2 ? 11 : 10]);
  const shared = Array.from({ length: ring ? length : length - 1 }, (_, at) => [[at, (at + 1) % length], 100]);
  return scenarioOf(length, [...own, ...shared]);
}

/** Stations with these weights on logarithmic utilities, which all share 1,000 requests. */
export function weighted(weights) {
  return scenarioOf(weights.length, [[[...weights.keys()], 1000]], (at) => ({ kind: 'log', weight: weights[at] }));
}
