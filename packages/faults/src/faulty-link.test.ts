import { expect, test } from 'vitest';
import { AT_ONCE, FaultyLink, MOST_HELD } from './faulty-link.ts';
import { linkStateAt } from './link-state.ts';

const COUNT = 50_000;
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

function linkWith(fault, seed = 1, to = 'b') {
  const link = new FaultyLink(seed, 'a', to);
  link.state = { [fault.kind]: fault };
  return link;
}

/** What becomes of messages that are sent far apart. */
function fates(link) {
  return Array.from({ length: COUNT }, (_, index) => {
    const passages = link.admit(index * 1e6, false);
    for (const passage of passages) link.release(passage, passage.releaseAtMs);
    return passages;
  });
}

test('loss is independent, and depends only on the seed and the link', () => {
  const lost = (seed, to) => fates(linkWith({ kind: 'loss', rate: 0.3 }, seed, to)).map(({ length }) => 1 - length);
  const pattern = lost(1);
  expect(mean(pattern)).toBeCloseTo(0.3, 2);
  expect(mean(pattern.filter((_, index) => pattern[index - 1]))).toBeCloseTo(0.3, 1);
  expect(lost(1).join('')).toBe(pattern.join(''));
  expect(new Set([pattern, lost(2), lost(1, 'c')].map((other) => other.join(''))).size).toBe(3);
});

test('bursts have their rate and their mean length', () => {
  const link = linkWith({ kind: 'burst-loss', rate: 0.2, length: 8, badLoss: 1, goodLoss: 0 });
  const bursts = fates(link)
    .map(({ length }) => length)
    .join('')
    .match(/0+/g);
  expect(link.counts.lost / COUNT).toBeCloseTo(0.2, 1);
  expect(mean(bursts.map(({ length }) => length))).toBeCloseTo(8, 0);
});

test('a Gilbert-Elliott link loses at its two rates', () => {
  const link = linkWith({ kind: 'burst-loss', rate: 0.25, length: 2, badLoss: 0.6, goodLoss: 0.1 });
  fates(link);
  expect(link.counts.lost / COUNT).toBeCloseTo(0.25 * 0.6 + 0.75 * 0.1, 2);
});

// The quantile that 90% stay under, from each distribution's formula.
test.each([
  ['constant', 100],
  ['uniform', 100 + 20 * 0.8],
  ['normal', 100 + 20 * 1.2816],
  ['exponential', 80 + 20 * Math.log(10)],
  ['pareto', 80 + 20 * 1.5 * (10 ** 0.4 - 1)],
])('a %s delay has its mean and its tail', (distribution, quantile) => {
  const link = linkWith({ kind: 'delay', delayMs: 100, jitterMs: 20, distribution, reorder: true });
  const delays = fates(link).map(([{ sentAtMs, releaseAtMs }]) => releaseAtMs - sentAtMs);
  expect(link.counts.meanDelayMs).toBeCloseTo(100, 0);
  expect(Math.abs(delays.sort((a, b) => a - b)[COUNT * 0.9] - quantile)).toBeLessThan(1);
  expect(link.counts.maxDelayMs).toBe(delays.at(-1));
});

test.each([true, false])('messages overtake each other only if reorder is true: %s', (reorder) => {
  const link = linkWith({ kind: 'delay', delayMs: 50, jitterMs: 50, distribution: 'uniform', reorder });
  const passages = Array.from({ length: 100 }, (_, index) => link.admit(index, false)[0]);
  for (const passage of passages.sort((a, b) => a.releaseAtMs - b.releaseAtMs))
    link.release(passage, passage.releaseAtMs);
  expect(link.counts.reordered > 0).toBe(reorder);
});

test('a delay with a rate holds only that share, and the others overtake what it holds', () => {
  const link = linkWith({ kind: 'delay', delayMs: 50, jitterMs: 0, distribution: 'constant', rate: 0.05 });
  const passages = Array.from({ length: 5000 }, (_, index) => link.admit(index, false)[0]);
  const waits = passages.map(({ releaseAtMs }, index) => Math.max(0, releaseAtMs - index));
  expect(new Set(waits)).toEqual(new Set([0, 50]));
  expect(mean(waits) / 50).toBeCloseTo(0.05, 2);
  for (const passage of passages.sort((a, b) => a.releaseAtMs - b.releaseAtMs))
    link.release(passage, passage.releaseAtMs);
  const held = waits.filter(Boolean).length;
  expect(link.counts).toMatchObject({ delayed: held, meanDelayMs: 50 });
  expect(link.counts.reordered).toBeGreaterThanOrEqual(held - 1);
});

test('duplication and corruption hit their share', () => {
  expect(mean(fates(linkWith({ kind: 'duplicate', rate: 0.2 })).map(({ length }) => length))).toBeCloseTo(1.2, 2);
  expect(
    mean(fates(linkWith({ kind: 'corrupt', rate: 0.2 })).map(([{ damage }]) => Number(damage !== undefined))),
  ).toBeCloseTo(0.2, 2);
});

test('a rate limit spaces messages, and drops what its queue cannot hold', () => {
  const link = linkWith({ kind: 'rate-limit', perSecond: 10, queue: 2 });
  const releases = [0, 0, 0, 0, 100].map((nowMs) => link.admit(nowMs, false)[0]?.releaseAtMs);
  expect(releases).toEqual([AT_ONCE.releaseAtMs, 100, 200, undefined, 300]);
  expect(link.counts).toMatchObject({ sent: 5, dropped: 1, overflowed: 1 });
});

test('a delay holds a bounded number of messages', () => {
  const link = linkWith({ kind: 'delay', delayMs: 1e9, jitterMs: 0, distribution: 'constant' });
  for (let index = 0; index < MOST_HELD + 5; index++) link.admit(index, false);
  expect(link.counts.overflowed).toBe(5);
});

test.each([
  [{ kind: 'loss' }, 'ab ac ba bc ca cb'],
  [{ kind: 'loss', from: 'a' }, 'ab ac'],
  [{ kind: 'loss', to: 'a' }, 'ba ca'],
  [{ kind: 'loss', from: 'a', to: 'b' }, 'ab'],
  [{ kind: 'loss', station: 'a' }, 'ab ac ba ca'],
  [{ kind: 'partition', stations: ['a', 'b'] }, 'ac bc ca cb'],
  [{ kind: 'partition', stations: ['a', 'b'], oneWay: true }, 'ac bc'],
])('%j is on %s, and only in its window', (fault, expected) => {
  const hit = (nowMs) =>
    'ab ac ba bc ca cb'
      .split(' ')
      .filter(([from, to]) => linkStateAt([{ ...fault, atMs: 10, forMs: 5 }], from, to, nowMs)[fault.kind]);
  expect([9, 10, 14, 15].map((nowMs) => hit(nowMs).join(' '))).toEqual(['', expected, expected, '']);
});

test('of two faults of a kind, the one that began last holds', () => {
  const events = [
    { kind: 'loss', rate: 0.9, atMs: 5, forMs: 5 },
    { kind: 'loss', rate: 0.1, atMs: 0 },
  ];
  expect([0, 5, 10].map((nowMs) => linkStateAt(events, 'a', 'b', nowMs).loss.rate)).toEqual([0.1, 0.9, 0.1]);
});
