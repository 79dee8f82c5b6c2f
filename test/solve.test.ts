import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { casePath } from './support/cases.ts';
import { faircell, ROOT, scratch } from './support/faircell.ts';

const TESTBED = join(ROOT, 'deploy/scenarios/testbed.yaml');
const AWKWARD_IDS = ['007', 'null', 'a: b', '__proto__', '"#\u0085,]', '1e3', ' é'.trim()];

test('what expand prints, as YAML or JSON, gives the same answers as its source', async () => {
  const cwd = scratch();
  const source = {
    window: { width: 900, height: 500 },
    catalog: { popularity: Object.fromEntries(AWKWARD_IDS.map((id, at) => [id, at + 1])) },
    requests: 1000,
    hotspots: [{ x: 300, y: 200, radius: 80, share: 0.3 }],
    stations: AWKWARD_IDS.map((id, at) => ({ id, x: 100 * at, y: 200 + 9 * at, radius: 170, draw: { files: 4 } })),
  };
  writeFileSync(join(cwd, 'source.json'), JSON.stringify(source));
  writeFileSync(join(cwd, 'a.yaml'), (await faircell(['expand', 'source.json'], { cwd })).stdout);
  writeFileSync(join(cwd, 'b.json'), (await faircell(['expand', 'source.json', '--json'], { cwd })).stdout);
  const [expected, ...others] = await Promise.all(
    ['source.json', 'a.yaml', 'b.json'].map(async (file) =>
      JSON.parse((await faircell(['solve', file, '--policy', 'closest-available', '--json'], { cwd })).stdout),
    ),
  );
  expect(expected.stations.map(({ id }) => id)).toEqual(AWKWARD_IDS);
  for (const { stations } of others) {
    for (const [at, { id, load }] of expected.stations.entries())
      expect(stations[at]).toEqual({ id, load: expect.closeTo(load, 9) });
  }
});

test('on the testbed every policy routes the same traffic, and fair spreads it most evenly', async () => {
  for (const policy of ['fair', 'closest-available', 'unsplittable']) {
    const { routing, demand, policies } = JSON.parse(
      (await faircell(['solve', TESTBED, '--policy', policy, '--json'])).stdout,
    );
    expect(routing.reduce((sum, { amount }) => sum + amount, 0)).toBeCloseTo(demand.cacheRelated, 6);
    expect(demand.cacheRelated + demand.cacheUnrelated).toBeCloseTo(10_000, 6);
    expect(policies.map(({ jainIndex }) => jainIndex > 0.9)).toEqual([true, false, false]);
  }
});

test('solve --at gives the loads of what expand --at prints, and expand alone takes the bundled scenario', async () => {
  const cwd = scratch();
  const rushHour = join(ROOT, 'deploy/scenarios/rush-hour.yaml');
  const jsonOf = async (...args) => JSON.parse((await faircell([...args, '--json'], { cwd })).stdout);
  writeFileSync(join(cwd, 'moment.yaml'), (await faircell(['expand', rushHour, '--at', '7.5s'])).stdout);
  const [moving, still] = [await jsonOf('solve', rushHour, '--at', '7.5s'), await jsonOf('solve', 'moment.yaml')];
  expect(moving.demand.total).toBeCloseTo((6000 + 12_000) / 2, 6);
  expect(still.stations).toEqual(moving.stations.map(({ id, load }) => ({ id, load: expect.closeTo(load, 6) })));
  expect((await jsonOf('expand')).stations).toHaveLength(12);
});

test('a scenario that outgrows the heap ends in a message, not in a crash', async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'dense.yaml'), 'samples: 16\ntiers: [{ density: 80, radius: 600, cache: [f1] }]');
  const env = { NODE_OPTIONS: '--max-old-space-size=50' };
  const { code, stderr } = await faircell(['solve', 'dense.yaml'], { cwd, env });
  expect([code, stderr]).toEqual([3, expect.stringMatching(/does not fit .* --max-old-space-size=\d+\n$/)]);
});

test('closest-available without positions is bad input', async () => {
  const { code, stderr } = await faircell(['solve', casePath('two-stations'), '--policy', 'closest-available']);
  expect(code).toBe(2);
  expect(stderr).toMatch(/two-stations.json: closest-available needs positions/);
});
