import { logMarginal, plainMarginal } from '@faircell/model';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { amountAt, fillBuckets } from './bucket-filling.ts';

const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((step) => low * (high / low) ** (step / 1000));
const utility = fc.oneof(
  fc.record({ kind: fc.constant('log'), weight: between(0.1, 10) }),
  fc.record({ kind: fc.constant('alpha-fair'), alpha: between(0.3, 4), weight: between(0.1, 10) }),
  fc.record({ kind: fc.constant('soft-limit'), limit: between(100, 1e4), weight: between(0.1, 10) }),
);
const bucket = fc.record({
  offset: fc.integer({ min: -200, max: 600 }),
  width: between(0.1, 100),
  capacity: between(0.01, 300),
});
const derivative = ({ kind, weight, alpha = 1, limit }, load) =>
  kind === 'soft-limit' ? weight * Math.exp((-3 * load) / limit) : weight * load ** -alpha;

test.each([
  ['U′', plainMarginal, derivative],
  ['log U′', logMarginal, (utility, load) => Math.log(derivative(utility, load))],
])(
  'with %s, no bucket gains from more water unless it is full, or from less unless it is empty',
  (_, marginalOf, slope) => {
    const property = fc.property(
      utility,
      fc.array(bucket, { maxLength: 30 }),
      between(0.5, 500),
      fc.option(fc.double({ min: -30, max: 30 }), { nil: undefined, freq: 2 }),
      (utility, buckets, fixedLoad, guess) => {
        const level = fillBuckets(buckets, fixedLoad, marginalOf(utility), guess);
        const amounts = buckets.map((bucket) => amountAt(bucket, level));
        const load = amounts.reduce((sum, amount) => sum + amount, fixedLoad);
        buckets.forEach(({ offset, width, capacity }, at) => {
          const gradient = slope(utility, load) - (amounts[at] - offset) / width;
          expect(amounts[at] >= 0 && amounts[at] <= capacity).toBe(true);
          if (amounts[at] < capacity) expect(gradient).toBeLessThan(1e-8);
          if (amounts[at] > 0) expect(gradient).toBeGreaterThan(-1e-8);
        });
      },
    );
    fc.assert(property, { seed: 1, numRuns: 1500 });
  },
);

test('a logarithmic station with no load of its own always takes some', () => {
  // y = −3 + 4/y, so y = 1.
  const buckets = [{ offset: -3, width: 4, capacity: 50 }];
  expect(amountAt(buckets[0], fillBuckets(buckets, 0, plainMarginal({ kind: 'log', weight: 1 })))).toBeCloseTo(1, 12);
});

test('a station with a soft limit may take nothing', () => {
  const buckets = [{ offset: -3, width: 1, capacity: 50 }];
  expect(amountAt(buckets[0], fillBuckets(buckets, 0, logMarginal({ kind: 'soft-limit', limit: 9, weight: 1 })))).toBe(
    0,
  );
});

test.each([undefined, -27, 0, -1e3])(
  'a tiny bucket is filled exactly beside a huge one, from the guess %s',
  (guess) => {
    const tiny = { offset: 1e-9 * (0.25 + Math.log(1e12)), width: 1e-9, capacity: 1e-9 };
    const full = { offset: 1e14, width: 1e12, capacity: 1e12 };
    const level = fillBuckets([full, tiny], 0, logMarginal({ kind: 'log', weight: 1 }), guess);
    expect(amountAt(tiny, level) / 1e-9).toBeCloseTo(0.25, 10);
  },
);
