import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { LIMITS } from '@faircell/model';
import { build } from 'esbuild';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { faircell, ROOT, scratch } from './support/faircell.ts';
import { workbook, zip } from './support/import.ts';

// The caps: a refusal that came after the work would run out of heap, or of time.
const env = { NODE_OPTIONS: '--max-old-space-size=200' };
const timeout = 30_000;

const repeated = (count, write) => Array.from({ length: count }, (_, index) => write(index)).join('');
const sparse = (size) => (path) => {
  writeFileSync(path, '{');
  truncateSync(path, size);
};
const disc =
  'window: { width: 9, height: 9 }\nrequests: 1\nstations: [{ id: a, x: 1, y: 1, radius: 1, cache: [f1] }]\n';

/** A workbook whose first part claims to unzip to 2 GB. */
function hugeWorkbook() {
  const bytes = Buffer.from(
    workbook({
      Sites: [
        ['lat', 'lon'],
        [1, 2],
      ],
    }),
  );
  bytes.writeUInt32LE(2e9, bytes.indexOf('PK\x01\x02') + 24);
  return bytes;
}

/** It is stored unpacked, or the limit on the ratio would come first. */
function wordyWorkbook() {
  const parts = unzipSync(workbook({ Sites: [['lat', 'lon']] }));
  return zipSync({ ...parts, 'xl/sharedStrings.xml': Buffer.from(`<sst>${'<si/>'.repeat(51e5)}</sst>`) }, { level: 0 });
}

const cases = [
  ['jsonBytes', 'solve', () => sparse(300e6)],
  ['yamlBytes', 'solve', () => `# ${'x'.repeat(33e6)}`],
  ['yamlValues', 'solve', () => `stations: [${'1,'.repeat(7e6)}]`],
  ['nesting', 'solve', () => '['.repeat(1e6)],
  ['nesting', 'solve', () => `a: ${'['.repeat(1e6)}`],
  ['aliasedValues', 'solve', () => `a0: &a0 [x]\n${repeated(40, (n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]\n`)}`],
  [
    'aliasedValues',
    'solve',
    () => `a0: &a0 { x: 1 }\n${repeated(40, (n) => `a${n + 1}: &a${n + 1} { <<: [*a${n}, *a${n}] }\n`)}`,
  ],
  ['stations', 'solve', () => `{"regions": [], "stations": [${repeated(4e5, (n) => `{"id": ${n}, "cache": []},`)}]}`],
  ['stations', 'solve', () => 'tiers: [{ density: 1e9, radius: 1, cache: [f1] }]'],
  ['jsonValues', 'solve', () => `{"stations": [${'0,'.repeat(26e6)}]}`],
  ['users', 'solve', () => `{"window": {}, "users": [${'{},'.repeat(4e5)}]}`],
  ['events', 'simulate --events', () => `[${'{"kind": "loss", "rate": 0},'.repeat(11e3)}]`],
  ['occurrences', 'simulate --events', () => '- { kind: loss, rate: 0, every: 1s, times: 1e12 }'],
  ['files', 'solve', () => `${disc}catalog: { files: 1e9 }`],
  [
    'regionFiles',
    'solve',
    () => 'catalog: { files: 90000 }\ntiers: [{ density: 1000, radius: 1, draw: { files: 9000 } }]',
  ],
  ['frames', 'solve', () => `${disc}catalog: { files: 1 }\nframes: [${repeated(11e3, (n) => `{ at: ${n + 1}s },`)}]`],
  [
    'frameValues',
    'solve',
    () => `tiers: [{ density: 1000, radius: 1, cache: [f1] }]\nframes: [${repeated(1e4, (n) => `{ at: ${n + 1}s },`)}]`,
  ],
  ['samples', 'solve', () => `${disc}catalog: { files: 1 }\nsamples: 1e12`],
  ['stations', 'import', () => `lat,lon\n${repeated(110_000, (n) => `1,${n / 1e4}\n`)}`],
  ['rowBytes', 'import', () => Buffer.concat(Array(500).fill(gzipSync('a'.repeat(1e7))))],
  ['rowBytes', 'import', () => Buffer.concat(Array(500).fill(gzipSync(','.repeat(1e7))))],
  ['rowBytes', 'import', () => `lat,lon\n"${'1,2\n'.repeat(1e6)}`],
  ['rowBytes', 'import', () => `{"features": [{"a": "${'x'.repeat(3e6)}`],
  ['nesting', 'import', () => `{"features": ${'['.repeat(1e6)}`],
  [
    'unzipRatio',
    'import',
    () =>
      Buffer.concat([gzipSync('lat,lon\n1,2\n'), ...Array(500).fill(gzipSync(`${' '.repeat(99_999)}\n`.repeat(100)))]),
  ],
  ['unzipRatio', 'import', () => zip({ 'a.csv': `lat,lon\n1,2\n${`${' '.repeat(99_999)}\n`.repeat(100)}` })],
  ['workbookBytes', 'import', hugeWorkbook],
  ['workbookTexts', 'import', wordyWorkbook],
  ['tableBytes', 'import', () => sparse(17e9)],
];

async function refusal(command, content) {
  const cwd = scratch();
  if (typeof content === 'function') content(join(cwd, 'input'));
  else writeFileSync(join(cwd, 'input'), content);
  const { code, stderr } = await faircell(
    [...command.split(' '), 'input', ...(command === 'import' ? ['--radius', '1'] : [])],
    {
      cwd,
      env,
    },
  );
  expect(code, stderr).toBe(2);
  return stderr;
}

test.each(cases)('past the limit on %s, %s refuses by name (%#)', { timeout }, async (limit, command, make) => {
  const { most, of } = LIMITS[limit];
  expect(await refusal(command, make())).toContain(`limit of ${most.toLocaleString('en-US')} ${of}`);
});

test('every limit has a case', () => {
  expect(new Set(cases.map(([limit]) => limit))).toEqual(new Set(Object.keys(LIMITS)));
});

test('a million bad items give a short message', { timeout }, async () => {
  const stderr = await refusal('solve', `{"stations": [], "regions": [${'{"a": 1},'.repeat(1e6)}]}`);
  expect(stderr).toMatch(/regions\[0\]\.a: unknown key[\s\S]{0,800}and many more\n$/);
});

test('an endless file of zeros is refused', { timeout }, async () => {
  expect((await faircell(['solve', '/dev/zero'], { env })).stderr).toContain('binary data');
  expect((await faircell(['import', '/dev/zero', '--radius', '1'], { env })).stderr).toContain('binary data');
});

test('the docs state every limit', () => {
  const page = readFileSync(join(ROOT, 'docs/limits.md'), 'utf8').toLowerCase().replace(/ +/g, ' ');
  for (const { most, of } of Object.values(LIMITS)) {
    expect(page).toContain(`| ${of.toLowerCase()} | ${most.toLocaleString('en-US')} |`);
  }
});

test('code that reads no files gets no parser in its bundle', async () => {
  const contents = "export { checkLimit, InputError, parseDurationMs, seededRandom } from '@faircell/model';";
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    platform: 'node',
    write: false,
  });
  expect(outputFiles[0].text).not.toContain('node_modules/');
});
