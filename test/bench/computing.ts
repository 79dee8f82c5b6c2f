import { bucketsOf, logMarginal, seededRandom } from '@faircell/model';
import { amountAt, centralOptimum, fillBuckets } from '@faircell/solver';
import loadHighs from 'highs';
import { median, networkOfAbout, report, short } from './measure.ts';

function timed(repeats, work) {
  let value = null;
  const times = Array.from({ length: repeats }, () => {
    const startMs = performance.now();
    value = work();
    return performance.now() - startMs;
  });
  return { ms: median(times), value };
}

/** HiGHS fails on slivers of demand and cycles on large numbers. Both solvers are spared the first, and it the second. */
const LEAST_DEMAND = 0.01;
const SCALE = 0.05;

/** The least sum of squared loads, on the same merged buckets. */
function quadraticProgram(stationCount, buckets) {
  const routes = Array.from({ length: stationCount }, () => []);
  const demands = buckets.map(({ holders, demand }, bucket) => {
    for (const holder of holders) routes[holder].push(`y${bucket}_${holder}`);
    return ` d${bucket}: ${holders.map((holder) => `y${bucket}_${holder}`).join(' + ')} = ${demand * SCALE}`;
  });
  const loads = routes.map((names, station) => ` l${station}: ${[`v${station}`, ...names].join(' - ')} = 0`);
  return [
    'Minimize',
    ` obj: [ ${routes.map((_, station) => `2 v${station}^2`).join(' + ')} ]/2`,
    'Subject To',
    ...demands,
    ...loads,
    'End',
  ].join('\n');
}

export async function central() {
  const highs = await loadHighs();
  for (const stations of [50, 500]) {
    const scenario = networkOfAbout(stations);
    const buckets = bucketsOf(scenario).filter(({ demand }) => demand > LEAST_DEMAND);
    const program = quadraticProgram(scenario.stations.length, buckets);
    const theirs = timed(stations > 50 ? 3 : 21, () => highs.solve(program, { time_limit: 20 }));
    const ours = timed(21, () => centralOptimum(scenario.stations, buckets));
    const apart = Math.max(
      ...ours.value.loads.map(
        (load, station) => Math.abs(load - theirs.value.Columns[`v${station}`].Primal / SCALE) / (load || 1),
      ),
    );
    const detail = `${short(ours.ms)} ms, HiGHS ${short(theirs.ms)} ms (${theirs.value.Status}, loads ${apart.toExponential(0)} apart)`;
    report(`${scenario.stations.length} stations`, detail, theirs.ms / ours.ms, { least: 10 });
  }
}

export function bucketFilling() {
  const random = seededRandom(1, 'bench');
  const marginal = logMarginal({ kind: 'log', weight: 1 });
  const [few, many] = [1000, 100_000].map((count) => {
    // Floors lie around the water level, so buckets end up empty, partly filled and full.
    const problem = () =>
      Array.from({ length: count }, () => {
        const capacity = 1 + 99 * random();
        return { capacity, width: 3 * capacity, offset: 3 * capacity * (Math.log(25 * count) + random() - 0.4) };
      });
    // Each repeat gets other buckets, or the processor would learn the branches of the small sort by heart.
    const problems = Array.from({ length: count > 1000 ? 15 : 501 }, problem);
    return timed(problems.length, () => {
      const buckets = problems.pop();
      const level = fillBuckets(buckets, 0, marginal);
      return buckets.reduce((load, bucket) => load + amountAt(bucket, level), 0);
    }).ms;
  });
  report('100,000 against 1,000 buckets', `${short(many)} ms and ${short(few)} ms`, many / few, { most: 200 });
}
