import { expect, test } from 'vitest';
import { figureOf, largestBuckets } from './bucket-shapes.ts';

test("with one ρ it is the paper's figure: floors at (a_max − a)/ρ, heights N, and one water level", () => {
  // ρ = 0.5 and a = 4, 10, 1 give the floors 12, 0 and 18. At U′ = −2 the water stands at (10 − 2)/ρ = 16.
  const buckets = [
    [4, 20, 4],
    [10, 14, 14],
    [1, 5, 0],
  ].map(([a, demand, amount]) => ({ floor: -a, width: 2, demand, amount }));
  expect(figureOf({ level: -2, buckets })).toEqual({
    level: 16,
    buckets: [
      { rank: 1, floor: 12, water: 16, brim: 32, distant: false },
      { rank: 0, floor: 0, water: 14, brim: 14, distant: false },
      { rank: 2, floor: 18, water: 18, brim: 23, distant: false },
    ],
  });
});

test('a bucket far from the water is drawn nearer, on its own side of it', () => {
  const buckets = [
    { floor: -1000, width: 1, demand: 10, amount: 10 },
    { floor: 1000, width: 1, demand: 10, amount: 0 },
  ];
  expect(figureOf({ level: 0, buckets })).toMatchObject({
    level: 13,
    buckets: [
      { brim: 10, distant: true },
      { floor: 16, distant: true },
    ],
  });
});

test("a plug-in's buckets stand side by side, with no water level", () => {
  const figure = figureOf({
    level: 1,
    buckets: [
      { demand: 10, amount: 3 },
      { demand: 20, amount: 15 },
    ],
  });
  expect(figure).toMatchObject({
    level: undefined,
    buckets: [
      { floor: 0, water: 3 },
      { floor: 0, water: 15 },
    ],
  });
});

test('of many buckets the largest are shown, and those without demand are left out', () => {
  const buckets = [5, 0, 40, 1, 30].map((demand) => ({ demand }));
  expect(largestBuckets({ buckets }, 2)).toEqual({ shown: [buckets[2], buckets[4]], rest: [buckets[0], buckets[3]] });
});
