import { defineConfig } from 'vitest/config';

/** It starts dozens of processes at once, which would starve any test beside it. */
const CROWDED = 'test/every-case.test.ts';
const endToEnd = { testTimeout: 300_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      { test: { name: 'unit', include: ['{packages,services}/*/src/**/*.test.ts'], testTimeout: 120_000 } },
      {
        test: {
          // Projects start in the order of their names, and the long unit tests should not be left for last.
          name: 'whole-product',
          include: ['test/**/*.test.ts'],
          exclude: [CROWDED],
          ...endToEnd,
        },
      },
      { test: { name: 'crowded', include: [CROWDED], ...endToEnd, sequence: { groupOrder: 1 } } },
    ],
  },
});
