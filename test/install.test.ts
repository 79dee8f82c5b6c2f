import { execFile } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { casePath, expectLoads, optimalLoads } from './support/cases.ts';
import { freshCheckout, handOver, ORDINARY_USER } from './support/checkout.ts';
import { composeProject } from './support/compose.ts';
import { ROOT } from './support/faircell.ts';
import { natsBinary } from './support/nats.ts';
import { NODE_MAJORS, nodeFolder } from './support/node-runtime.ts';
import { requires } from './support/requires.ts';

const exec = promisify(execFile);
const eventually = (check) => vi.waitFor(check, { timeout: 120_000, interval: 200 });
const OPTIMUM = optimalLoads('two-stations');
/** Each way of installing, and the Node that it is tried on. Both give the same files. */
const WAYS = { tarball: NODE_MAJORS[0], git: NODE_MAJORS.at(-1) };
/** Two sites each, in formats whose libraries are loaded only when needed. */
const MAP_FILES = ['quirks/towers-shp.zip', 'gdal/city.gpkg.gz'];
const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

// `npm test` lends us this checkout's programs and location, which a stranger does not have.
const strangersEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(?!config)|VITEST|.*_prefix$)/.test(name)),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
};

let home = '';
const nodes = {};
const printed = {};
const envFor = (major) => ({ ...strangersEnv, PATH: `${nodes[major]}${delimiter}${strangersEnv.PATH}` });

function emptyProject(name) {
  const folder = join(home, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  copyFileSync(casePath('two-stations'), join(folder, 'two.json'));
  for (const path of MAP_FILES) copyFileSync(join(ROOT, 'test/fixtures/import', path), join(folder, basename(path)));
  return folder;
}

/** Installs faircell in both ways, and removes the sources. */
async function installBothWays() {
  home = mkdtempSync(join(tmpdir(), 'faircell-install-'));
  for (const major of NODE_MAJORS) nodes[major] = nodeFolder(major, home);
  copyFileSync(await natsBinary(), join(home, 'nats-server'));
  const [origin, checkout] = [freshCheckout(home), join(home, 'clone')];
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  // The clone is made as Git for Windows makes it.
  const clone = ['clone', '--config', 'core.autocrlf=true', '.', checkout];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'test'], clone])
    await exec('git', args, { cwd: origin });
  const inCheckout = (program, ...args) => exec(program, args, { cwd: checkout, env: envFor(WAYS.tarball) });

  const install = (name, source) =>
    exec('npm', ['install', '--no-audit', '--no-fund', source], { cwd: emptyProject(name), env: envFor(WAYS[name]) });
  const byTarball = async () => {
    printed.start = await inCheckout('npm', 'start', '--silent', '--', '--json');
    rmSync(join(checkout, 'dist'), { recursive: true });
    printed.test = await inCheckout('npm', 'test', '--', 'test/compose-file.test.ts', '-t', 'the root file is');
    writeFileSync(join(checkout, 'dist/left-over'), '');
    printed.npx = await inCheckout('npx', '--cache', join(home, 'npx'), 'faircell', '--version');
    printed.npx.hasBuilt = !existsSync(join(checkout, 'dist/left-over'));
    await inCheckout('npm', 'pack', '--pack-destination', home);
    await install('tarball', join(home, `faircell-${version}.tgz`));
  };
  await Promise.all([byTarball(), install('git', `git+${pathToFileURL(origin)}`)]);
  for (const folder of [origin, checkout]) rmSync(folder, { recursive: true });
  handOver(home);
}

describe.runIf(requires('git'))('a fresh clone and the package', () => {
  beforeAll(installBothWays, 900_000);
  afterAll(() => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));

  test('`npm start` and `npm test` set themselves up in a fresh clone', () => {
    expect(printed.start.stderr).toContain('Installing packages');
    expect(JSON.parse(printed.start.stdout).converged).toBe(true);
    expect(printed.test.stdout).toMatch(/Tests.*1 passed/);
  });

  test('`npx faircell` in the checkout builds nothing', () => {
    expect(printed.npx).toMatchObject({ stdout: `${version}\n`, hasBuilt: false });
  });

  test('a tarball from a clone with core.autocrlf holds the same files as an install by git', async () => {
    const [tarball, git] = Object.keys(WAYS).map((way) => join(home, way, 'node_modules/faircell'));
    expect((await exec('diff', ['-rq', tarball, git]).catch((error) => error)).stdout).toBe('');
    expect(readdirSync(join(tarball, 'dist'))).not.toContain('left-over');
  });

  describe.each(Object.entries(WAYS))('installed by %s', (way, major) => {
    const project = () => join(home, way);

    test('it brings no other package, but the licences of what it bundles', () => {
      const folder = join(project(), 'node_modules/faircell');
      expect(readdirSync(dirname(folder)).filter((name) => !name.startsWith('.'))).toEqual(['faircell']);
      expect(readdirSync(folder)).toContain('LICENSE');
      expect(readdirSync(folder)).not.toContain('packages');
      const licences = readFileSync(join(folder, 'dist/licences.txt'), 'utf8');
      for (const name of ['@nats-io/nats-core', 'zod', 'msgpackr', 'commander', 'sql.js', 'yauzl'])
        expect(licences).toContain(readFileSync(join(ROOT, 'node_modules', name, 'LICENSE'), 'utf8').trim());
    });

    test(`an ordinary user can use every part on Node ${major}`, async () => {
      const env = { HOME: home, TMPDIR: home, PATH: [nodes[major], home, '/usr/bin', '/bin'].join(delimiter) };
      const options = { cwd: project(), env, ...ORDINARY_USER };
      const command = join(project(), 'node_modules/.bin/faircell');
      const faircell = async (...args) => (await exec(command, args, options)).stdout;

      expect(await faircell('--version')).toBe(`${version}\n`);
      const rushHour = 'node_modules/faircell/deploy/scenarios/rush-hour.yaml';
      const quickly = ['--speed', '60', '--pace', '5ms', '--stations-per-process', '6'];
      expect(JSON.parse(await faircell('run', rushHour, ...quickly, '--json'))).toMatchObject({
        converged: true,
        tracking: { durationMs: 1000 },
      });
      expect(JSON.parse(await faircell('simulate', '--loss', '10%', '--json')).converged).toBe(true);
      await faircell('report');
      for (const name of MAP_FILES.map((path) => basename(path))) {
        await faircell('import', name, '--radius', '200', '--out', 'city.json', '--force');
        expect(JSON.parse(readFileSync(join(project(), 'city.json'), 'utf8')).stations, name).toHaveLength(2);
      }
      expect(readFileSync(join(project(), 'runs/latest/report.html'), 'utf8')).toMatch(/<svg[\s\S]*cbs-12/);
      expect(await faircell('compose', 'two.json')).toContain('context: ./node_modules/faircell,');

      const script = `import { run } from 'faircell';
      import schema from 'faircell/schemas/scenario.json' with { type: 'json' };
      console.log(JSON.stringify([process.version, schema.title, (await run('two.json')).stations]));`;
      const [node, title, stations] = JSON.parse(
        (await exec('node', ['--input-type=module', '-e', script], options)).stdout,
      );
      expect([node.split('.')[0], title]).toEqual([`v${major}`, 'faircell scenario']);
      expectLoads(stations, OPTIMUM);

      const live = exec(command, ['run', 'two.json', '--dashboard', '0'], options);
      onTestFinished(() => {
        live.child.kill('SIGINT');
        return live.catch(() => {});
      });
      let output = '';
      for (const stream of [live.child.stdout, live.child.stderr]) stream.on('data', (text) => (output += text));
      const address = await eventually(() => /http:\/\/127\.0\.0\.1:\d+/.exec(output)[0]);
      for (const path of ['/', '/main.js', '/style.css']) expect((await fetch(address + path)).status).toBe(200);
      await eventually(async () =>
        expectLoads((await (await fetch(`${address}/api/status`)).json()).result.stations, OPTIMUM),
      );
    });

    test('its declarations type-check with nothing else installed', async () => {
      const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', lib: ['es2022'], types: [] };
      writeFileSync(join(project(), 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['use.ts'] }));
      writeFileSync(
        join(project(), 'use.ts'),
        `import { type Algorithm, InputError, loadScenario, type Result, run, simulate, solve } from 'faircell';
      // @ts-expect-error: it is no part of the interface
      import type { LinkCounts } from 'faircell';
      const scenario = loadScenario('two.json');
      const demand: number = scenario.regions[0].demand.f1;
      const load: number = solve(scenario, { policy: 'unsplittable' }).stations[0].load;
      const result: Result = await run(scenario, { loss: '30%', delay: '5ms', stationsPerProcess: 2 });
      const error: Error = new InputError(result.links[0].from);
      const mine: Algorithm<number> = { valuesPerShare: 1, start: () => (view) => void view.buckets[0].state?.toFixed() };
      // @ts-expect-error: a duration needs its unit
      await simulate(scenario, { delay: 50 });
      // @ts-expect-error: there is no such outcome
      result.outcome === 'done';`,
      );
      const tsc = [join(ROOT, 'node_modules/typescript/bin/tsc'), '--project', project()];
      expect((await exec(process.execPath, tsc).catch((error) => error)).stdout).toBe('');
    });
  });

  test.runIf(requires('docker'))('the Compose file of an installed package builds and runs', async () => {
    const cwd = join(home, 'tarball');
    rmSync(join(cwd, 'runs'), { recursive: true, force: true });
    const { stdout } = await exec('node_modules/.bin/faircell', ['compose', 'two.json', '--pace', '0'], { cwd });
    writeFileSync(join(cwd, 'docker-compose.yml'), stdout);
    await (await composeProject(cwd)).compose('up', '--detach', '--build');
    const result = await eventually(() => JSON.parse(readFileSync(join(cwd, 'runs/latest/result.json'), 'utf8')));
    expectLoads(result.stations, OPTIMUM);
  });
});
