import { seededRandom } from '@faircell/model';
import { centralOptimum } from '@faircell/solver';
import { expect, test } from 'vitest';
import { holdingsOf } from './holdings.ts';
import { OptimalForest } from './optimal-forest.ts';

function randomNetwork(random) {
  const below = (count) => Math.floor(random() * count);
  const kind = ['log', 'alpha-fair', 'soft-limit', 'mixed'][below(4)];
  const stations = Array.from({ length: 2 + below(14) }, () => ({
    utility: {
      kind: kind === 'mixed' ? ['log', 'alpha-fair', 'soft-limit'][below(3)] : kind,
      weight: below(2) ? 1 : 10 ** (4 * random() - 2),
      alpha: 0.2 + 3 * random(),
      limit: 10 + 300 * random(),
    },
  }));
  const holderSets = new Map();
  for (let count = 3 * stations.length; count > 0; count--) {
    const holders = [...new Set(Array.from({ length: 1 + below(4) }, () => below(stations.length)))];
    holderSets.set(holders.sort((a, b) => a - b).join(), { holders });
  }
  const buckets = [...holderSets.values()];
  const frame = () => buckets.map(() => (below(3) === 0 ? 0 : below(2) ? 10 : 100 * random() ** 3));
  const down = new Set([...stations.keys()].filter(() => below(8) === 0));
  return { stations, buckets, down, frames: [frame(), frame(), buckets.map(() => 0), frame()] };
}

test('it follows the optimum that minimum cuts find, through ties, outages and demand that vanishes', () => {
  let givenUp = 0;
  for (let seed = 1; seed <= 100; seed++) {
    const { stations, buckets, down, frames } = randomNetwork(seededRandom(seed, 'forest'));
    const holdings = holdingsOf(buckets, stations.length);
    const forest = new OptimalForest(stations, holdings, down, new Float64Array(holdings.stationOf.length));
    for (let time = 0; time < 3; time += 1 / 8) {
      const [from, to] = frames.slice(Math.floor(time));
      const demand = Float64Array.from(from, (value, bucket) => value + (time % 1) * (to[bucket] - value));
      const live = buckets
        .map(({ holders }, bucket) => ({ holders: holders.filter((at) => !down.has(at)), demand: demand[bucket] }))
        .filter(({ holders, demand }) => holders.length > 0 && demand > 0);
      const { loads } = centralOptimum(stations, live);
      if (!forest.follow(demand)) {
        givenUp++;
        break;
      }
      const distance = Math.max(...loads.map((load, station) => Math.abs(load - forest.loads[station])));
      expect(distance, `seed ${seed} at ${time}`).toBeLessThan(1e-7);
    }
  }
  // It may give up where loads differ by more than a number's digits, and the solver then takes over.
  expect(givenUp).toBeLessThan(3);
});
