import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectLoads } from './support/cases.ts';
import { faircell, ROOT, scratch } from './support/faircell.ts';
import { resultOf } from './support/testbed.ts';

test("a run's folder of format version 1 can be repeated, read and reported", async () => {
  const cwd = scratch();
  cpSync(join(ROOT, 'test/fixtures/version-1'), join(cwd, 'old'), { recursive: true });
  const { result } = await resultOf(['simulate', 'old'], { cwd });
  // Its last event raises the shared demand to 80, beside 30 and 10.
  expectLoads(result.stations, { a: 60, b: 60 });
  expect(result.timeline.map(({ kind }) => kind)).toEqual(['loss', 'delay', 'demand']);
  expect((await faircell(['logs', 'a', 'old'], { cwd })).stdout).toContain('settled in round');
  expect((await faircell(['report', 'old'], { cwd })).code).toBe(0);
  expect(readFileSync(join(cwd, 'old/report.html'), 'utf8')).toContain('demand for f1 in region 1 is 80');
});
