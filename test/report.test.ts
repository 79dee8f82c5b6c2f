import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { casePath } from './support/cases.ts';
import { readCsv } from './support/csv.ts';
import { faircell, scratch } from './support/faircell.ts';
import { chromiumPath, requires } from './support/requires.ts';

const IDS = ['<script>alert(1)</script>', '__proto__', 'constructor', 'a&"b\u0001'];

const svgFiles = (folder) => readdirSync(folder).filter((name) => name.endsWith('.svg'));

async function awkwardReport() {
  const cwd = scratch();
  const stations = IDS.map((id, at) => ({ id, tier: '<b>', x: 100 + 90 * at, y: 150, radius: 120, cache: ['f1'] }));
  writeFileSync(
    join(cwd, 's.json'),
    JSON.stringify({ window: { width: 500, height: 300 }, catalog: { files: 2 }, requests: 900, stations }),
  );
  await faircell(
    ['simulate', 's.json', '--loss', '10%', '--event', JSON.stringify({ kind: 'crash', station: IDS[0], at: '1s' })],
    { cwd },
  );
  expect(await faircell(['report'], { cwd })).toMatchObject({ code: 0, stderr: '' });
  return join(cwd, 'runs/latest');
}

test.runIf(requires('chromium'))(
  "a run's report loads nothing else, keeps ids as text, and has well-formed charts",
  async () => {
    const folder = await awkwardReport();
    const browser = await chromium.launch({
      executablePath: chromiumPath(),
      args: ['--disable-background-networking'],
    });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ offline: true });
    const requests = [];
    page.on('request', (request) => requests.push(request.url()));
    await page.goto(pathToFileURL(join(folder, 'report.html')).href);
    expect(requests).toHaveLength(1);
    expect(await page.locator('script, b').count()).toBe(0);
    expect(await page.locator('figure svg').count()).toBe(svgFiles(join(folder, 'charts')).length);
    const text = await page.locator('main').textContent();
    for (const part of [`${IDS[0]} crashed`, 'Tier <b>', 'closest-available']) expect(text).toContain(part);

    // The first station is away from 1 s on: it serves nothing then, and those rows are the shaded ones.
    const away = readCsv(folder, 'charts/loads.csv').filter(
      ({ station, timeMs }) => station === IDS[0] && timeMs > 1000,
    );
    expect(new Set(away.map(({ servedLoad }) => servedLoad))).toEqual(new Set(['0']));
    expect(away[0].outage).toBe('true');
    expect(text).toContain('this station is away');

    // True to scale: a disc of 240 m across spans that share of the 500 m between the axis' ends.
    const map = page.locator('figure', { hasText: 'coverage-map.svg' }).locator('svg');
    const disc = await map
      .locator('.role-mark.mark-symbol path')
      .first()
      .evaluate((path) => path.getBBox().width);
    const frame = await map
      .locator('path.background[stroke="#888"]')
      .first()
      .evaluate((path) => path.getBBox().width);
    expect(disc / frame).toBeCloseTo(240 / 500, 2);

    for (const name of svgFiles(join(folder, 'charts'))) {
      const svg = readFileSync(join(folder, 'charts', name), 'utf8');
      const errors = await page.evaluate(
        (xml) => new DOMParser().parseFromString(xml, 'image/svg+xml').querySelectorAll('parsererror').length,
        svg,
      );
      expect(errors, name).toBe(0);
      expect(svg).not.toMatch(/NaN|undefined/);
    }
  },
);

test('a run without positions that did not converge says both', async () => {
  const cwd = scratch();
  await faircell(['simulate', casePath('small-11'), '--loss', '100%', '--timeout', '1s', '--out', 'r'], { cwd });
  expect((await faircell(['report', 'r', '--out', 'mine.html'], { cwd })).code).toBe(0);
  const page = readFileSync(join(cwd, 'mine.html'), 'utf8');
  for (const part of ['verdict open', 'there is no map', 'did not converge']) expect(page).toContain(part);
  expect(svgFiles(join(cwd, 'mine-charts'))).toEqual([
    'link-messages.svg',
    'load-error.svg',
    'loads.svg',
    'misplaced.svg',
    'policy-loads.svg',
  ]);
});

test('a missing, foreign or damaged folder is bad input', async () => {
  const cwd = scratch();
  const refusal = (cause) => ({ code: 2, stderr: expect.stringContaining(cause) });
  expect(await faircell(['report', 'gone'], { cwd })).toMatchObject(refusal('no such file'));
  expect(await faircell(['report', '.'], { cwd })).toMatchObject(refusal("not a run's or a sweep's folder"));
  writeFileSync(join(cwd, 'result.json'), '{"version": 1, "conv');
  expect(await faircell(['report', '.'], { cwd })).toMatchObject(refusal('cannot read result.json'));
});

test('a station that stays paused has no load under any policy, as if it had crashed', async () => {
  const chartAfter = async (kind) => {
    const { cwd } = await faircell(['simulate', '--timeout', '10s', '--event', `kind: ${kind}, station: cbs-03`]);
    await faircell(['report'], { cwd });
    return readFileSync(join(cwd, 'runs/latest/charts/policy-loads.svg'), 'utf8');
  };
  expect(await chartAfter('pause')).toBe(await chartAfter('crash'));
});
