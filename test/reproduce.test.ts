import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCsv } from './support/csv.ts';
import { faircell } from './support/faircell.ts';

/** From an independent computation of 400 runs: fair, closest-available, unsplittable, and their 95% interval. */
const REFERENCE = [
  ['single-tier', '250', 'min', [0.673, 0.399, 0.388], 0.02],
  ['single-tier', '250', 'max', [4.6, 4.64, 4.66], 0.1],
  ['two-tier', '2', 'large', [84.5, 85.2, 89.3], 0.25],
  ['two-tier', '2', 'min', [0.063, 0.047, 0], 0.005],
];

test('a short reproduction agrees with the reference, draws three figures, and says what it checked', async () => {
  const { code, cwd, stdout, stderr } = await faircell(['reproduce', '--runs', '16', '--check', '1', '--out', 'paper']);
  expect(code).toBe(0);
  const rows = readCsv(cwd, 'paper/figures.csv');
  expect(Object.keys(rows[0]).join()).toBe('scenario,x,policy,metric,mean,ci95');
  for (const [scenario, x, metric, means, interval] of REFERENCE) {
    const found = rows.filter((row) => row.scenario === scenario && row.x === x && row.metric === metric);
    expect(found.map(({ policy }) => policy)).toEqual(['fair', 'closest-available', 'unsplittable']);
    // A 25th of the runs makes the interval five times as wide.
    for (const [at, { mean }] of found.entries()) expect(Math.abs(mean - means[at])).toBeLessThan(2 * 5 * interval);
  }
  expect(readdirSync(join(cwd, 'paper')).filter((name) => name.endsWith('.svg'))).toHaveLength(3);
  expect((await faircell(['reproduce', '--out', 'paper'], { cwd })).code).toBe(2);
  expect(stdout).toMatch(/checked a sample of 13 runs:\sall converged/);
  expect(stderr).toMatch(/208 of 208 \(100%\), 0 s left/);
});

test('the numbers do not depend on the number of workers', async () => {
  const figures = async (workers) => {
    const { cwd } = await faircell(['reproduce', '--runs', '2', '--check', '0', '--workers', workers]);
    return readFileSync(join(cwd, 'runs/paper/latest/figures.csv'), 'utf8');
  };
  expect(await figures('3')).toBe(await figures('1'));
});
