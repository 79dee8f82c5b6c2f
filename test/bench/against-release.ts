import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median, node, paperFile, REPEATS, report, scratch, short } from './measure.ts';

/** Release 0.1.0. */
const RELEASE = '371fe63';
const RELEASE_FOLDER = `node_modules/.bench/${RELEASE}`;

/** Builds the release from this checkout's history, once. */
function releasedLibrary() {
  const library = join(RELEASE_FOLDER, 'dist/index.js');
  if (existsSync(library)) return library;
  // The compilers treat sources under node_modules as a dependency's, so only the bundle goes there.
  const checkout = join(scratch, RELEASE);
  mkdirSync(checkout);
  const archive = execFileSync('git', ['archive', RELEASE], { maxBuffer: 2 ** 30 });
  execFileSync('tar', ['-x'], { cwd: checkout, input: archive });
  execFileSync('npm', ['ci', '--no-audit', '--no-fund'], { cwd: checkout });
  for (const name of ['package.json', 'dist'])
    cpSync(join(checkout, name), join(RELEASE_FOLDER, name), { recursive: true });
  return library;
}

/** About as crowded as central Melbourne with discs of 300 m. BENCH_CITY names a scenario to take its place. */
function cityFile() {
  if (process.env.BENCH_CITY) return process.env.BENCH_CITY;
  const caches = [
    ['f1', 'f2', 'f3'],
    ['f4', 'f5', 'f6'],
  ];
  const tiers = [{ name: 'city', density: 70, radius: 300, caches }];
  const city = { window: { width: 1500, height: 1200 }, catalog: { files: 6, zipf: 1 }, requests: 25_000, tiers };
  const path = join(scratch, 'city.json');
  writeFileSync(path, JSON.stringify(city));
  return path;
}

export async function speedUp() {
  const libraries = [releasedLibrary(), 'dist/index.js'];
  for (const [what, path, options, untilMs, least] of [
    ['2,000 sparse stations', paperFile({ stations: 2000 }), {}, [20, 100], 3],
    ['a dense city', cityFile(), {}, [20, 100], 5],
    ['500 stations, 30% loss, 10 ms delay', paperFile({ stations: 500 }), { loss: 0.3, delay: '10ms' }, [400, 2000], 2],
  ]) {
    const times = [[], []];
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      for (const [side, library] of libraries.entries()) {
        const args = [library, path, JSON.stringify(options), ...untilMs.map(String)];
        times[side].push(JSON.parse(await node('--expose-gc', 'test/bench/time-rounds.mjs', ...args)).roundMs);
      }
    }
    const [before, now] = times.map(median);
    report(what, `${short(before)} ms a round in ${RELEASE}, ${short(now)} ms now`, before / now, { least });
  }
}
