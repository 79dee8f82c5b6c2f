import { readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { load, YAML11_SCHEMA } from 'js-yaml';
import { expect, test } from 'vitest';
import { faircell, ROOT, scratch } from './support/faircell.ts';

const TWO_STATIONS = join(ROOT, 'deploy/scenarios/two-stations.yaml');

/** As Compose 1.29 reads it. */
const read = (text) => load(text, { schema: YAML11_SCHEMA });

async function composeOf(files, ...args) {
  const cwd = realpathSync(scratch());
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const output = await faircell(['compose', ...args], { cwd });
  return { ...output, services: output.code === 0 ? read(output.stdout).services : undefined };
}

const scenarioOf = (ids) =>
  JSON.stringify({
    stations: ids.map((id) => ({ id, cache: ['f'] })),
    regions: [{ coveredBy: ids, demand: { f: 1 } }],
  });

test('the root file is what `faircell compose deploy/scenarios/testbed.yaml` prints', async () => {
  const { stdout } = await faircell(['compose', 'deploy/scenarios/testbed.yaml'], { cwd: ROOT });
  expect(readFileSync(join(ROOT, 'docker-compose.yml'), 'utf8')).toBe(stdout);
});

test('the root file builds one image, and gives every service an init and rotated logs', () => {
  const file = read(readFileSync(join(ROOT, 'docker-compose.yml'), 'utf8'));
  const services = Object.values(file.services);
  expect(file).not.toHaveProperty('name');
  expect(services.filter(({ build }) => build)).toHaveLength(1);
  expect(new Set(services.map(({ image }) => image)).size).toBe(2);
  for (const { init, logging, ports = [] } of services) {
    expect([init, logging.options['max-size']]).toEqual([true, '5m']);
    for (const port of ports) expect(port).toMatch(/^127\.0\.0\.1:/);
  }
});

test('every variable of `simulate` that shapes the experiment reaches the coordinator, with flags as defaults', async () => {
  const help = (await faircell(['simulate', '--help'])).stdout;
  const variables = help.match(/FAIRCELL_\w+/g).filter((name) => !/_(OUT|JSON|MEMORY)$/.test(name));
  const flags = ['--loss', '30 %', '--delay', '5ms', '--reorder', '--pace', '0', '--algorithm', 'admm'];
  const { services } = await composeOf({}, TWO_STATIONS, ...flags, '--event', 'kind: crash, station: a, for: 1s');
  const defaults = { LOSS: '30%', DELAY: '5ms', REORDER: 'true', PACE: '0', ALGORITHM: 'admm' };
  expect(variables.length).toBeGreaterThan(15);
  for (const name of variables)
    expect(services.coordinator.environment[name]).toBe(`\${${name}:-${defaults[name.slice(9)] ?? ''}}`);
  expect(services.coordinator.command.at(-1)).toBe('--event=kind: crash, station: a, for: 1s');
});

test('any id gets a service of its own that is a host name, and reaches the station as text', async () => {
  const ids = ['$HOME', '../x', 'a.*', '-x', 'nats', 'Setup', 'A', 'a', 'B', 'no', '007', '1_000', 'x-y', '__proto__'];
  ids.push('<<', 'a: b # c', 'line\nbreak\u0085\u2028.', 'Zürich 📡', 'z'.repeat(64), 'station-nats');
  const { services } = await composeOf({ 'odd.json': scenarioOf(ids) }, 'odd.json');
  const stations = Object.entries(services).filter(([, { command }]) => command?.[0] === 'station');
  expect(stations.map(([, { command }]) => command.at(-1))).toEqual(ids.map((id) => (id === '$HOME' ? '$$HOME' : id)));
  const names = Object.keys(services);
  expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(names.length);
  for (const name of names) expect(name).toMatch(/^(?!x-)[A-Za-z0-9][\w-]{0,62}$/);
  expect(names).toEqual(expect.arrayContaining(['a', 'B', 'no', '007', '1_000', 'station-nats']));
  expect(services.nats.image).toBe('nats:2.12-alpine');
});

test('away from the package its paths are absolute, and joining stations get services', async () => {
  const files = {
    'new $1.yaml': '- { kind: join, station: c, cache: [f1], regions: [1], at: 1s }',
    'mine.mjs': "import 'node:fs';\nexport default { valuesPerShare: 0, start: () => () => {} };",
  };
  const { services, cwd } = await composeOf(files, TWO_STATIONS, '--events', 'new $1.yaml', '--algorithm', 'mine.mjs');
  expect(services.setup.build.context).toBe(realpathSync(ROOT));
  expect(services.setup.volumes.flatMap(({ source }) => source ?? [])).toEqual([
    realpathSync(TWO_STATIONS),
    join(cwd, 'new $$1.yaml'),
    join(cwd, 'mine.mjs'),
  ]);
  expect(services.c.command).toEqual(['station', 'c']);
  expect(services.c.environment.FAIRCELL_ALGORITHM).toBe(services.coordinator.environment.FAIRCELL_ALGORITHM);
});

test('--out saves the file with paths from its own folder, and replaces only its own work', async () => {
  const cwd = realpathSync(scratch());
  const saveAs = (out) => faircell(['compose', 'two.json', '--out', out], { cwd });
  writeFileSync(join(cwd, 'two.json'), scenarioOf(['a', 'b']));
  for (const _ of ['new', 'again']) expect(await saveAs('sub/compose.yml')).toMatchObject({ code: 0, stdout: '' });
  const { setup } = read(readFileSync(join(cwd, 'sub/compose.yml'), 'utf8')).services;
  expect(setup.volumes.at(-1).source).toBe(join(cwd, 'two.json'));
  expect(await saveAs('two.json')).toMatchObject({ code: 2, stderr: expect.stringContaining('did not write it') });
  expect(readFileSync(join(cwd, 'two.json'), 'utf8')).toBe(scenarioOf(['a', 'b']));
});

test('under SELinux only ./runs is relabelled, and only the service that reads other host files is unconfined', () => {
  const { services } = read(readFileSync(join(ROOT, 'docker-compose.yml'), 'utf8'));
  for (const [name, { volumes = [], security_opt }] of Object.entries(services)) {
    const unlabelled = volumes.filter((mount) => !['work:/work', './runs:/work/runs:z'].includes(mount));
    expect([security_opt, unlabelled.length > 0]).toEqual(
      name === 'setup' ? [['label=disable'], true] : [undefined, false],
    );
  }
});

test.each([
  [['missing.yaml'], 'missing.yaml'],
  [[TWO_STATIONS, '--loss', '30'], '30% or 0.3'],
  [['nul.json'], 'no command line can hold the id "a\\u0000"'],
  [[TWO_STATIONS, '--algorithm', './split.mjs'], 'imports "./part.mjs"'],
])('%j is refused with nothing printed', async (args, cause) => {
  const files = {
    'nul.json': scenarioOf(['a\0']),
    'split.mjs': "export { default } from './part.mjs';",
    'part.mjs': 'export default { valuesPerShare: 0, start: () => () => {} };',
  };
  expect(await composeOf(files, ...args)).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(cause),
  });
});
