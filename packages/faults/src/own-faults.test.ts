import { seededRandom } from '@faircell/model';
import { expect, test } from 'vitest';
import { conditionAt } from './condition.ts';
import { OwnFaults } from './own-faults.ts';

test.each([1, 2, 3, 4, 5, 6, 7, 8])('forgetting past faults changes no condition (seed %i)', (seed) => {
  const random = seededRandom(seed, 'own faults');
  const below = (count) => Math.floor(random() * count);
  const faults = Array.from({ length: 12 }, () => {
    const kind = ['crash', 'restart', 'pause', 'slow'][below(4)];
    const length = kind === 'restart' || random() < 0.2 ? {} : { forMs: 50 * (1 + below(6)) };
    const recurrence = random() < 0.3 ? { everyMs: 700, times: 3 } : {};
    return { kind, station: 'a', factor: 2, atMs: 50 * below(60), ...length, ...recurrence };
  });
  const followed = new OwnFaults('a', faults);
  for (let nowMs = 0; nowMs < 5000; nowMs += 25 * (1 + below(8)))
    expect(followed.advance(nowMs), `at ${nowMs} ms`).toEqual(conditionAt(faults, nowMs));
});
