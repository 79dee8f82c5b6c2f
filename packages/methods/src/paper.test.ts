// Follows Krolikowski, Giovanidis and Di Renzo (arXiv 1610.03727) section by section. Expected values come from its formulas.
import { bucketsOf, inlineDocument, parseScenario, plainMarginal } from '@faircell/model';
import { amountAt, fillBuckets, solve } from '@faircell/solver';
import { describe, expect, test } from 'vitest';
import { stationsOnBench, TWO_STATIONS } from '../../../test/support/bench-of-stations.ts';

const scenarioWith = (utilityOfB) =>
  parseScenario(
    inlineDocument(
      {
        stations: [
          { id: 'a', cache: ['f1'] },
          { id: 'b', cache: ['f1', 'f2'], utility: utilityOfB },
        ],
        regions: [
          { coveredBy: ['a'], demand: { f1: 30, f2: 7 } },
          { coveredBy: ['a', 'b'], demand: { f1: 60, f2: 10 } },
          { coveredBy: [], demand: { f1: 5 } },
        ],
      },
      'paper',
    ),
  );
const near = (...values) => values.map((value) => expect.closeTo(value, 5));

describe('II. System model and problem statement', () => {
  test('a region-file needs a covering station that caches the file, and those stations are M(q)', () => {
    const regionFiles = bucketsOf(scenarioWith()).map(({ holders, parts }) => [
      parts[0].region,
      parts[0].file,
      holders,
    ]);
    expect(regionFiles).toEqual([
      [0, 'f1', [0]],
      [1, 'f1', [0, 1]],
      [1, 'f2', [1]],
    ]);
  });

  test('uncovered and uncached requests are cache-unrelated', () => {
    expect(solve(scenarioWith()).demand).toMatchObject({ total: 112, cacheRelated: 100, cacheUnrelated: 12 });
  });

  test('the CRP routes all of each region-file, and logarithms make the loads proportionally fair', () => {
    expect(solve(scenarioWith()).routing.map(({ amount }) => amount)).toEqual(near(30, 20, 40, 10));
    expect(solve(scenarioWith({ kind: 'log', weight: 1.5 })).stations.map(({ load }) => load)).toEqual(near(40, 60));
  });
});

const RHO = 0.004;
const textbook = (more = {}) =>
  stationsOnBench(TWO_STATIONS, { algorithm: 'textbook', params: { rho: RHO, alpha: 0.5, epsilon: 1e-9, ...more } });
const stateOf = (bench, id) => bench.stations[id].table.state[0];

describe('III-A. Dual method for the augmented Lagrangian', () => {
  test('the price moves by ρ(N − Σy): N counts once, not once per holder as printed', () => {
    const bench = textbook();
    while (stateOf(bench, 'a')?.price === undefined || stateOf(bench, 'a').price === 0) bench.step();
    // At λ = 0 both loads are v, with 1/v = ρ(Σy − 60) and Σy = 2v − 40. So v = 25 + √750, and λ becomes −1/v.
    expect(stateOf(bench, 'a').price).toBeCloseTo(-1 / (25 + Math.sqrt(750)), 9);
    expect(stateOf(bench, 'b').price).toBeCloseTo(stateOf(bench, 'a').price, 12);
  });

  test('at the optimum the price is minus the common marginal utility', () => {
    const bench = textbook({ epsilon: 1 });
    bench.settle();
    expect(stateOf(bench, 'a').price).toBeCloseTo(-1 / 50, 8);
  });
});

describe('III-B. Distributed solution for the primal problem', () => {
  // From ỹ = 30 and λ = 0, station a solves 1/(30 + y) = ρ(y − 30), so y² = 900 + 1/ρ.
  const firstAnswer = Math.sqrt(900 + 1 / RHO);

  test("a station solves CRP-primal-m against its neighbours' ỹ", () => {
    const bench = textbook();
    bench.step();
    expect([...bench.stations.a.amounts()]).toEqual(near(firstAnswer));
  });

  test('ỹ moves by α toward that answer', () => {
    const bench = textbook({ alpha: 0.25 });
    bench.step();
    expect(60 * stateOf(bench, 'a').tentative).toBeCloseTo(30 + (firstAnswer - 30) / 4, 9);
  });

  test('α = 1, which the paper allows, oscillates', () => {
    // Each station takes about 1/(ρv) = 0.05 too much, and then both give all of the excess back at once.
    const bench = textbook({ alpha: 1, rho: 0.4 });
    bench.step(200);
    const [first, second, third] = [1, 2, 3].map(() => {
      bench.step();
      return bench.loads()[0];
    });
    expect((second - first) * (third - second)).toBeLessThan(-(0.025 ** 2));
  });

  test('only stations with a common region-file exchange results', () => {
    const [a, b] = TWO_STATIONS;
    const toC = { others: ['c'], demand: 20 };
    const chain = [a, { ...b, buckets: [...b.buckets, toC] }, { ...a, id: 'c', buckets: [{ ...toC, others: ['b'] }] }];
    const bench = stationsOnBench(chain.map((slice) => ({ ...slice, diameter: 2 })));
    bench.settle();
    expect(new Set(bench.sent.map(({ from, to }) => from + to))).toEqual(new Set(['ab', 'ba', 'bc', 'cb']));
    expect(bench.loads()).toEqual(near(50, 50, 50));
  });
});

describe('III-C. Bucket-filling', () => {
  const fill = (a, capacities, rho = 2) => {
    const buckets = a.map((value, at) => ({ offset: value / rho, width: 1 / rho, capacity: capacities[at] }));
    const level = fillBuckets(buckets, 0, plainMarginal({ kind: 'log', weight: 12 }));
    return buckets.map((bucket) => amountAt(bucket, level));
  };

  test('Lemma 1: partly filled buckets differ by (a_i − a_j)/ρ', () => {
    // U′(6) = 2 = 2·4 − 6 = 2·2 − 2.
    expect(fill([6, 2], [9, 9])).toEqual(near(4, 2));
  });

  test('Corollary 1: the bucket with the highest a fills first, and one with a high floor stays empty', () => {
    // U′(3) = 4 = 2·3 − 2, which is below the second floor of 5.
    expect(fill([2, -5], [9, 9])).toEqual(near(3, 0));
  });

  test('Algorithm 1: a full bucket stops while the others go on, until all are full', () => {
    // U′(4) = 3 = 2·3 − 3.
    expect(fill([6, 3], [1, 9])).toEqual(near(1, 3));
    expect(fill([6, 3], [1, 2])).toEqual(near(1, 2));
  });
});

describe('III-D. Algorithm', () => {
  test('the inner loop runs until ỹ stands still, before any price moves', () => {
    const firstPriceRound = (epsilon) => {
      const bench = textbook({ epsilon });
      do bench.step();
      while (stateOf(bench, 'a').price === 0);
      return bench.stations.a.round;
    };
    expect(firstPriceRound(100)).toBe(2);
    expect(firstPriceRound(1e-9)).toBeGreaterThan(50);
  });

  test.each(['textbook', 'dqa'])('%s finds the globally optimal solution', (algorithm) => {
    const bench = algorithm === 'dqa' ? stationsOnBench(TWO_STATIONS) : textbook({ epsilon: 1 });
    bench.settle();
    expect(bench.loads()).toEqual(near(50, 50));
  });
});

describe('IV. Numerical evaluation', () => {
  test('the unsplittable policy routes the same volume, less evenly', () => {
    const loads = solve(scenarioWith(), { policy: 'unsplittable' }).stations.map(({ load }) => load);
    expect([
      [90, 10],
      [30, 70],
    ]).toContainEqual(loads);
  });
});
