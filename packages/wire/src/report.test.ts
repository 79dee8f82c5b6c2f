import { expect, test } from 'vitest';
import { LINK_COUNT_KEYS, linkRowOf } from './report.ts';

test("a link's row has its counts in the order of the keys", () => {
  const named = Object.fromEntries(LINK_COUNT_KEYS.map((key) => [key, key]));
  expect(linkRowOf('b', named)).toEqual(['b', ...LINK_COUNT_KEYS]);
});
