import { loadEnv } from 'vite';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { requires } from './test/support/requires.ts';

/** It starts dozens of processes at once, which would starve any test beside it. */
const CROWDED = 'test/every-case.test.ts';
/** Each takes a minute or more, so none should be left to run alone at the end. */
const LONGEST = /\/(compose|install|survival|every-fault|swarm)\.test\.ts$/;

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (LONGEST.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

// A .env file sets these in every shell.
const env = loadEnv('test', import.meta.dirname, ['SWARM_', 'FUZZ_']);
// A worker loads each module once for all its files, which takes longer than most of their tests.
const shared = { isolate: false, unstubEnvs: true, env };
const endToEnd = { ...shared, testTimeout: 300_000, hookTimeout: 300_000 };

/** These send signals, start shells and follow `runs/latest`, so Windows runs only the unit tests. */
const wholeProduct = [
  { test: { name: 'whole-product', include: ['test/**/*.test.ts'], exclude: [CROWDED], ...endToEnd } },
  { test: { name: 'crowded', include: [CROWDED], ...endToEnd, sequence: { groupOrder: 1 } } },
];

export default defineConfig({
  test: {
    // One more than CI has cores, as the tests of real processes spend much of their time waiting.
    maxWorkers: 3,
    sequence: { sequencer: LongestFirst },
    projects: [
      { test: { name: 'unit', include: ['{packages,services}/*/src/**/*.test.ts'], ...shared, testTimeout: 120_000 } },
      ...(requires('posix') ? wholeProduct : []),
    ],
  },
});
