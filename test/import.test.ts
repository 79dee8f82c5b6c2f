import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { faircell, scratch, start } from './support/faircell.ts';

const SITES = 'Name;Lat;Lon\nNord;48,8610;2,35\nSüd;48,8600;2,35\nlost;;\n';
const IMPORT = ['import', 'sites.csv', '--radius', '150'];

function folderWith(files) {
  const cwd = scratch();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return cwd;
}

test.each(['city.yaml', 'city.json'])('a list becomes %s, which solves', async (out) => {
  const cwd = folderWith({ 'sites.csv': SITES, 'users.csv': 'lon,lat\n2.35,48.8605\n' });
  const { code, stdout } = await faircell([...IMPORT, '--users', 'users.csv', '--cache-size', '6', '--out', out], {
    cwd,
  });
  expect(code).toBe(0);
  expect(stdout).toContain('latitude from "Lat", longitude from "Lon"');
  expect(stdout).toMatch(/3 rows read\n +2 kept: stations\n +1 skipped: no position \(line 4/);
  // One user's ten requests, between two stations that hold every file.
  const { stations } = JSON.parse((await faircell(['solve', out, '--json'], { cwd })).stdout);
  expect(stations.map(({ load }) => load)).toEqual([expect.closeTo(5), expect.closeTo(5)]);
});

test('nothing is overwritten unasked, and never an input', async () => {
  const cwd = folderWith({ 'sites.csv': SITES, 'city.yaml': 'mine', 'bad.csv': 'lat,lon\nx,y\n' });
  const run = (...args) => faircell(args, { cwd });
  const text = (name) => readFileSync(join(cwd, name), 'utf8');
  expect(await run(...IMPORT, '--out', 'city.yaml')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--force'),
  });
  expect((await run(...IMPORT, '--out', './sites.csv', '--force')).code).toBe(2);
  expect((await run('import', 'bad.csv', '--radius', '1', '--out', 'city.yaml', '--force')).code).toBe(2);
  expect([text('city.yaml'), text('sites.csv')]).toEqual(['mine', SITES]);
  expect((await run(...IMPORT, '--out', 'city.yaml', '--force')).code).toBe(0);
  expect(text('city.yaml')).toContain('name: "Süd"');
});

test('it works in a pipe, with the account on standard error', async () => {
  const { child, done } = start(['import', '-', '--radius', '150']);
  child.stdin.end(gzipSync(SITES));
  const { stdout, stderr } = await done;
  expect(stdout).toMatch(/^# Imported[\s\S]*name: Nord/);
  expect(stderr).toContain('3 rows read');
});

test.each([
  [['sites.csv'], '--radius 150'],
  [['sites.csv', '--radius', 'range'], '--radius-column'],
  [['sites.csv', '--radius', '0'], '--radius: "0" is not between'],
  [['sites.csv', '--radius', '1', '--bbox', '1,2,3'], 'WEST,SOUTH,EAST,NORTH'],
  [['sites.csv', '--radius', '1', '--near', '1,2'], '--within'],
  [['none.csv', '--radius', '1'], 'cannot read none.csv: no such file'],
  [['.', '--radius', '1'], 'it is a folder'],
])('%j is bad input', async (args, message) => {
  const cwd = folderWith({ 'sites.csv': SITES });
  const { code, stderr } = await faircell(['import', ...args, '--out', 'city.yaml'], { cwd });
  expect([code, stderr, existsSync(join(cwd, 'city.yaml'))]).toEqual([2, expect.stringContaining(message), false]);
});

test('a million rows stream through a small heap', async () => {
  const block = Array.from({ length: 1000 }, (_, row) => `LTE,262,2,801,${row},,${6 + row / 100},52.5,900,7,1,1,1,0\n`);
  const cwd = folderWith({ 'all.gz': Buffer.concat(Array(1000).fill(gzipSync(block.join('')))) });
  const args = ['import', 'all.gz', '--radius', '150', '--bbox', '13.295,52,13.495,53', '--out', 'city.yaml', '--json'];
  const { stdout } = await faircell(args, { cwd, env: { NODE_OPTIONS: '--max-old-space-size=64' } });
  const [{ read, entries }] = JSON.parse(stdout).files;
  expect([read, ...entries.map(({ count }) => count)]).toEqual([1_000_000, 20, 19_980, 980_000]);
});
