import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '../random.ts';
import { regionShares } from './region-shares.ts';

const window = { width: 10_000, height: 10_000 };
function areas(discs, map) {
  const { regions, shares } = regionShares(discs, map);
  const { width, height } = map.window;
  return Object.fromEntries(regions.map((region, at) => [region.join(), shares[0][at] * width * height]));
}
const expectWithin = (actual, expected, relative) => expect(Math.abs(actual / expected - 1)).toBeLessThan(relative);

/** Two circular segments. */
function lens(r, R, d) {
  const segment = (a, b) => {
    const angle = 2 * Math.acos((d * d + a * a - b * b) / (2 * d * a));
    return (a * a * (angle - Math.sin(angle))) / 2;
  };
  return segment(r, R) + segment(R, r);
}

test('each region of two discs is within 0.5% of the formula, down to the thinnest lens and crescent', () => {
  const overlap = fc.oneof(
    fc.constantFrom(1e-4, 1e-3, 0.01, 0.99, 0.999, 0.9999),
    fc.integer({ min: 1, max: 99 }).map((percent) => percent / 100),
  );
  const ratio = fc.constantFrom(1, 1.01, 1.5, 3, 20);
  const degrees = fc.oneof(fc.constantFrom(0, 90, 180, 270), fc.integer({ min: 0, max: 359 }));
  const property = fc.property(ratio, overlap, degrees, fc.nat(), (ratio, overlap, degrees, seed) => {
    const [r, R, angle] = [100, 100 * ratio, (degrees * Math.PI) / 180];
    const d = r + R - 2 * r * overlap;
    const discs = [
      { x: 5000, y: 5000, radius: r },
      { x: 5000 + d * Math.cos(angle), y: 5000 + d * Math.sin(angle), radius: R },
    ];
    const found = areas(discs, { window, seed });
    expectWithin(found['0,1'], lens(r, R, d), 0.005);
    expectWithin(found['0'], Math.PI * r * r - lens(r, R, d), 0.005);
    expectWithin(found['1'], Math.PI * R * R - lens(r, R, d), 0.005);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test('a small disc in a country-sized window is measured exactly', () => {
  const found = areas([{ x: 7e5, y: 3e5, radius: 10 }], { window: { width: 1e6, height: 1e6 } });
  expectWithin(found['0'], Math.PI * 100, 1e-6);
});

test('discs are clipped to the window', () => {
  expectWithin(areas([{ x: 0, y: 0, radius: 100 }], { window })['0'], (Math.PI * 1e4) / 4, 0.005);
  // A segment whose chord subtends 120°.
  const segment = (1e4 * ((2 * Math.PI) / 3 - Math.sqrt(3) / 2)) / 2;
  expectWithin(areas([{ x: 500, y: -50, radius: 100 }], { window })['0'], segment, 0.005);
  expectWithin(areas([{ x: 5000, y: 1, radius: 500 }], { window: { width: 10_000, height: 2 } })['0'], 2000, 0.005);
  expect(Object.keys(areas([{ x: -200, y: 0, radius: 100 }], { window }))).toEqual(['']);
});

test('a window that is covered throughout has no uncovered region', () => {
  const discs = [2000, 8000].map((x) => ({ x, y: 5000, radius: 6000 }));
  for (let seed = 0; seed < 20; seed++) expect(Object.keys(areas(discs, { window, seed }))).toEqual(['0', '1', '0,1']);
});

test('twins share one region', () => {
  const disc = { x: 333.3, y: 777.7, radius: 123.4 };
  expect(Object.keys(areas([disc, disc], { window }))).toEqual(['0,1', '']);
});

test('a dense network with a hotspot agrees with counting on a fine grid', () => {
  const random = seededRandom(5);
  const discs = Array.from({ length: 15 }, () => ({
    x: random() * 1000,
    y: random() * 1000,
    radius: 50 + random() * 250,
  }));
  const hotspot = { x: 900, y: 400, radius: 300, share: 0.4 };
  const holds = (disc, x, y) => Math.hypot(x - disc.x, y - disc.y) < disc.radius;
  const cells = [];
  for (let x = 1; x < 1000; x += 2) {
    for (let y = 1; y < 1000; y += 2) {
      cells.push([[...discs.keys()].filter((at) => holds(discs[at], x, y)).join(), holds(hotspot, x, y)]);
    }
  }
  const hot = cells.filter(([, isHot]) => isHot).length;
  const expected = {};
  for (const [key, isHot] of cells) expected[key] = (expected[key] ?? 0) + 0.6 / cells.length + (isHot ? 0.4 / hot : 0);
  const found = areas(discs, { window: { width: 1000, height: 1000 }, hotspots: [hotspot] });
  for (const key of Object.keys({ ...expected, ...found })) {
    expect(Math.abs((found[key] ?? 0) / 1e6 - (expected[key] ?? 0)), key).toBeLessThan(3e-4);
  }
  expect(Object.values(found).reduce((sum, area) => sum + area)).toBeCloseTo(1e6, 4);
});

test('users count by weight, covered or not', () => {
  const discs = [0, 100].map((x) => ({ x, y: 0, radius: 60 }));
  const users = [0, 50, 500].map((x, at) => ({ x, y: 0, weight: [1, 2, 5][at] }));
  expect(regionShares(discs, { users })).toEqual({
    regions: [[0], [0, 1], []],
    shares: [Float64Array.of(0.125, 0.25, 0.625)],
  });
});
