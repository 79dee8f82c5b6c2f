// Compares every coordinate system that the import accepts with PROJ. See docs/formats.md.
//
//   node packages/sites/scripts/check-systems.mjs [--write] VALUES.json...
//
// Each file comes from proj_values.py and one version of PROJ, the newest first. With --write, corrections.json is
// made again before the comparison.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const MOST = { metres: 200, share: 0.001 };
/** A listed shift that is this good is kept. */
const GOOD_METRES = 25;
const WGS84 = [6_378_137, 6_356_752.314];
const RADIANS = Math.PI / 180;
const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const TABLE = pathOf('../src/position/systems/corrections.json');
const require = createRequire(import.meta.url);

// Node 20 cannot run TypeScript, so the code under test is bundled first.
const outfile = pathOf('../../../node_modules/.check-systems/systems.cjs');
const contents = ['resolve', 'definition', 'wkt'].map((name) => `export * from './${name}.ts';`).join('');
const resolveDir = pathOf('../src/position/systems');
await build({ stdin: { contents, resolveDir }, outfile, bundle: true, platform: 'node', logLevel: 'warning' });
const { crsOf, definitionOf, outlineWkt } = require(outfile);

function vectorOf([lon, lat], [a, b] = WGS84) {
  const [sin, cos] = [Math.sin(lat * RADIANS), Math.cos(lat * RADIANS)];
  const radius = (a * a) / Math.hypot(a * cos, b * sin);
  return [radius * cos * Math.cos(lon * RADIANS), radius * cos * Math.sin(lon * RADIANS), radius * (b / a) ** 2 * sin];
}
const minus = (first, second) => first.map((value, axis) => value - second[axis]);
const apart = (first, second) => Math.hypot(...minus(vectorOf(first), vectorOf(second)));
const isShifted = ({ own, wgs84 }) => apart(own, wgs84[0]) > 0.01;
const isModern = ({ ellipsoid }) => Math.abs(ellipsoid[0] - WGS84[0]) < 3;

/** Outside the area of a datum's shift, such as at sea, PROJ applies none. Those spots show nothing. */
function telling(spots) {
  return spots.some(isShifted) ? spots.filter(isShifted) : spots;
}

/** The shift that best moves the spots to where PROJ has them. Heights are unknown, so only sideways misses count. */
function fitShift(spots, ellipsoid) {
  const pairs = spots.map(({ own, wgs84 }) => ({
    gap: minus(vectorOf(wgs84[0]), vectorOf(own, ellipsoid)),
    up: vectorOf(own, [1, 1]),
  }));
  let shift = [0, 0, 0];
  let misses = [];
  for (let step = 0; step < 100; step++) {
    misses = pairs.map(({ gap, up }) => {
      const miss = minus(gap, shift);
      const height = miss.reduce((sum, value, axis) => sum + value * up[axis], 0);
      return miss.map((value, axis) => value - height * up[axis]);
    });
    shift = shift.map((value, axis) => value + misses.reduce((sum, miss) => sum + miss[axis], 0) / misses.length);
  }
  return {
    text: shift.map((value) => Math.round(value)).join(),
    metres: Math.max(...misses.map((miss) => Math.hypot(...miss))),
  };
}

/** The worst misses in position and in local distance, or undefined where the system is refused. */
async function errorOf(given, spots, corrections) {
  const definition = await definitionOf(given, corrections);
  const crs = typeof definition === 'string' ? undefined : crsOf(definition);
  if (!crs) return undefined;
  const error = { metres: spots.length > 0 ? 0 : Number.NaN, share: 0, method: definition.proj.projName };
  for (const { given: corners, wgs84 } of spots) {
    const ours = corners.map(([east, north]) => Object.values(crs.convert({ east, north })));
    error.metres = Math.max(error.metres, apart(ours[0], wgs84[0]));
    for (const to of [1, 2]) {
      error.share = Math.max(error.share, Math.abs(apart(ours[0], ours[to]) / apart(wgs84[0], wgs84[to]) - 1));
    }
  }
  return error;
}
const isRight = (error) => error !== undefined && error.metres <= MOST.metres && error.share <= MOST.share;

/** PROJ may change from one shift to another between a spot and its neighbours, which is no distance on the ground. */
function isSmooth({ own, wgs84 }) {
  const steps = [
    [own[0] + 0.001, own[1]],
    [own[0], own[1] + 0.001],
  ];
  return steps.every((step, at) => Math.abs(apart(wgs84[0], wgs84[at + 1]) / apart(own, step) - 1) < 0.005);
}

const references = process.argv
  .slice(2)
  .filter((word) => word !== '--write')
  .map((path) => JSON.parse(readFileSync(path, 'utf8')));
const codes = Object.keys(require('epsg-index/all.json'));
const systems = new Map();
for (const [code, system] of references.flatMap((reference) => Object.entries(reference.systems))) {
  const smooth = system.spots.filter(isSmooth);
  const spots = telling(smooth);
  if (!systems.has(code)) systems.set(code, { ...system, newest: spots, spots: [], texts: [] });
  // A system whose very middle has no shift cannot be vouched for.
  systems.get(code).spots.push(...new Set([...smooth.slice(0, 1), ...spots]));
  // Without its code, a text has to be understood.
  systems.get(code).texts.push(...system.texts.map((text) => text.replace(/,AUTHORITY\[[^\]]*\]/g, '')));
}
const texts = [...systems].flatMap(([code, system]) =>
  [...new Set(system.texts)].map((text) => ({ ...outlineWkt(text), code, system })),
);

async function correctCodes(corrections) {
  const refused = [];
  for (const code of codes) {
    const { spots = [], newest = [], ...system } = systems.get(code) ?? {};
    let error = await errorOf(code, spots, corrections);
    if (!error) continue;
    if (newest.length > 0 && !(error.metres <= GOOD_METRES)) {
      const shifts = { [code]: fitShift(newest, system.ellipsoid).text };
      const fitted = await errorOf(code, spots, { ...corrections, shifts });
      if (isRight(fitted) && !(isRight(error) && error.metres < fitted.metres + GOOD_METRES)) {
        Object.assign(corrections.shifts, shifts);
        error = fitted;
      }
    }
    if (!isRight(error)) refused.push(Number(code));
    else if (!isModern(system) && !spots.some(isShifted)) corrections.untied.push(Number(code));
  }
  corrections.refused = refused;
}

function correctDatums({ datums }) {
  for (const datum of new Set(texts.map((text) => text.datum).sort())) {
    const members = [...new Set(texts.filter((text) => text.datum === datum).map(({ system }) => system))];
    const spots = telling(members.flatMap(({ newest }) => newest));
    const { text, metres } = fitShift(spots, members[0].ellipsoid);
    const moves = spots.some(({ own, wgs84 }) => apart(own, wgs84[0]) > 3);
    if (moves) datums[datum] = metres <= MOST.metres ? text : null;
    else if (!isModern(members[0])) datums[datum] = '';
  }
}

/** A projection is trusted if hardly any system that uses it is far off. Those that are go by their names. */
async function correctTexts(corrections) {
  const trusting = { ...corrections, methods: { includes: () => true } };
  const tallies = new Map();
  for (const entry of texts) {
    entry.error = await errorOf(entry.text, entry.system.spots, trusting);
    if (!entry.error) continue;
    const { method, metres, share } = entry.error;
    tallies.set(method, [...(tallies.get(method) ?? []), metres < 5 * MOST.metres && share <= MOST.share]);
  }
  const isTrusted = (tally) => tally.filter(Boolean).length >= 0.97 * tally.length;
  corrections.methods = [...tallies.keys()].filter((method) => isTrusted(tallies.get(method))).sort();
  for (const { key, code, error, system } of texts) {
    const own = error?.metres > GOOD_METRES ? await errorOf(code, system.spots, corrections) : undefined;
    const isWorse = isRight(own) && error.metres > own.metres + GOOD_METRES;
    if (isWorse || !isRight(error) || !corrections.methods.includes(error.method))
      corrections.names[key] ??= Number(code);
  }
}

async function compare(what, cases, corrections) {
  const accepted = [];
  for (const [given, code] of cases) {
    const error = await errorOf(given, systems.get(code)?.spots ?? [], corrections);
    if (error) accepted.push({ code, ...error });
  }
  const worst = (measure) => Math.max(...accepted.map((error) => error[measure]));
  const wrong = accepted.filter((error) => !isRight(error));
  console.log(
    `${what}: ${accepted.length} accepted, at worst ${worst('metres').toFixed(0)} m and ${(100 * worst('share')).toFixed(3)}% off`,
  );
  for (const { code, metres, share } of wrong) console.log(`  EPSG:${code} is ${metres} m and ${100 * share}% off`);
  if (wrong.length > 0) process.exitCode = 1;
}

if (process.argv.includes('--write')) {
  const corrections = { refused: [], untied: [], shifts: {}, methods: [], datums: {}, names: {} };
  await correctCodes(corrections);
  correctDatums(corrections);
  await correctTexts(corrections);
  writeFileSync(TABLE, `${JSON.stringify(corrections, null, 2)}\n`);
}
const corrections = JSON.parse(readFileSync(TABLE, 'utf8'));
console.log(
  `PROJ ${references.map(({ version }) => version).join(' and ')}; ${corrections.refused.length} codes are refused`,
);
await compare(
  'EPSG codes',
  codes.map((code) => [code, code]),
  corrections,
);
await compare(
  `Of ${texts.length} well-known texts`,
  texts.map(({ text, code }) => [text, code]),
  corrections,
);
