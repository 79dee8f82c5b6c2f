import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { demandSummary, inlineDocument, parseScenario } from '@faircell/model';
import { casePath, median, node, REPEATS, report, scratch, short } from './measure.ts';

const placement = () => JSON.parse(readFileSync(casePath('placement'), 'utf8'));
const expanded = (document) => parseScenario(inlineDocument(document, 'bench'));

export async function catalogs() {
  hitRatio();
  await catalogSize('by the law of Zipf', (files) => ({ files, zipf: 0.8 }));
  await catalogSize('listed one by one', (files) => ({
    popularity: Object.fromEntries(Array.from({ length: files }, (_, index) => [`f${index + 1}`, (index + 1) ** -0.8])),
  }));
  placementTime();
}

function hitRatio() {
  const [popular, cooperative] = ['most-popular', 'cooperative'].map((by) => {
    const document = placement();
    for (const station of document.stations) station.draw.by = by;
    return demandSummary(expanded(document)).hitRatio;
  });
  const detail = `${cooperative.toFixed(4)} against ${popular.toFixed(4)} for the most popular everywhere`;
  report('hit ratio of cooperative placement', detail, cooperative, { least: 0.382 });
}

/** The whole command, with its folder, in a process of its own. */
async function simulateOnce(path) {
  const folder = mkdtempSync(join(scratch, 'catalog-'));
  const probe = join(folder, 'probe.cjs');
  writeFileSync(
    probe,
    "process.on('exit', () => require('node:fs').writeFileSync(__filename + '.json', JSON.stringify(process.resourceUsage())));",
  );
  await node('--require', probe, 'dist/faircell.js', 'simulate', path, '--out', join(folder, 'out'));
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(readFileSync(`${probe}.json`, 'utf8'));
  return { s: (userCPUTime + systemCPUTime) / 1e6, MB: maxRSS / 1000 };
}

async function catalogSize(kind, catalogWith) {
  const paths = [100_000, 1000].map((files) => {
    const path = join(scratch, `catalog-${files}.json`);
    writeFileSync(path, JSON.stringify({ ...placement(), catalog: catalogWith(files) }));
    return path;
  });
  const pairs = [];
  for (let repeat = 0; repeat < REPEATS; repeat++)
    pairs.push([await simulateOnce(paths[0]), await simulateOnce(paths[1])]);
  for (const unit of ['s', 'MB']) {
    const [large, small] = [0, 1].map((side) => median(pairs.map((pair) => pair[side][unit])));
    const detail = `${short(large)} and ${short(small)} ${unit}`;
    report(`simulate, 100,000 against 1,000 files ${kind}`, detail, large / small, { most: 2 });
  }
}

/** Placement needs the regions, so this times the whole expansion. */
function placementTime() {
  const expandOnce = (stations) => {
    const side = 2500 * Math.sqrt(stations / 50);
    const before = process.cpuUsage();
    const { length } = expanded({
      window: { width: side, height: side },
      catalog: { files: 100_000, zipf: 0.8 },
      tiers: [{ density: 8, radius: 375, draw: { files: 20, by: 'cooperative' } }],
    }).stations;
    return { length, seconds: process.cpuUsage(before).user / 1e6 };
  };
  // The first run lets the compiler warm up.
  expandOnce(200);
  const pairs = Array.from({ length: REPEATS }, () => [expandOnce(2000), expandOnce(200)]);
  const [large, small] = [0, 1].map((side) => median(pairs.map((pair) => pair[side].seconds)));
  const what = `cooperative placement, ${pairs[0][0].length} against ${pairs[0][1].length} stations`;
  report(what, `${short(large)} and ${short(small)} s`, large / small, { most: 13 });
}
