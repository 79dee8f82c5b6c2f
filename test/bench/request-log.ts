import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '@faircell/model';
import { median, node, REPEATS, report, scratch, short } from './measure.ts';

const ROWS = 10_000_000;
const FILES = 100_000;
const BLOCK = 100_000;
const FORMS = {
  'time, id and size with spaces': {
    line: (time, file) => `${time} ${file} ${1000 + file}\n`,
    flags: ['--popularity-id', '2', '--popularity-count', 'rows'],
  },
  'CSV with quoted paths': {
    header: 'time,url\n',
    line: (time, file) => `${time},"/videos/clip-${file}.mp4"\n`,
    flags: [],
  },
};
const READ_LINES = `
  let lines = 0;
  require('node:readline').createInterface({ input: require('node:fs').createReadStream(process.argv[1]) }).on('line', () => lines++);`;

/** Popularity falls as Zipf's law with exponent 1 has it. */
function writeLog(path, rows, { header = '', line }) {
  const random = seededRandom(1, 'log');
  writeFileSync(path, header);
  for (let start = 0; start < rows; start += BLOCK) {
    const lines = Array.from({ length: BLOCK }, (_, row) => line(17e8 + start + row, Math.floor(FILES ** random())));
    appendFileSync(path, lines.join(''));
  }
}

/** The processor time and the peak memory of one Node process. */
export async function cost(...args) {
  const probe = join(scratch, 'usage.cjs');
  writeFileSync(
    probe,
    "process.on('exit', () => require('node:fs').writeFileSync(__filename + '.json', JSON.stringify(process.resourceUsage())));",
  );
  await node('--require', probe, ...args);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(readFileSync(`${probe}.json`, 'utf8'));
  return { seconds: (userCPUTime + systemCPUTime) / 1e6, mb: maxRSS / 1000 };
}

export async function requestLog() {
  const [sites, log] = [join(scratch, 'sites.csv'), join(scratch, 'requests.log')];
  writeFileSync(sites, 'lat,lon\n47.1,8.2\n');
  for (const [name, form] of Object.entries(FORMS)) {
    const importLog = () =>
      cost('dist/faircell.js', 'import', sites, '--radius', '150', '--popularity', log, ...form.flags);
    writeLog(log, ROWS / 5, form);
    const shorter = await importLog();
    writeLog(log, ROWS, form);
    const pairs = [];
    for (let repeat = 0; repeat < REPEATS; repeat++) pairs.push([await importLog(), await cost('-e', READ_LINES, log)]);
    const [ours, baseline] = [0, 1].map((side) => median(pairs.map((pair) => pair[side].seconds)));
    const mb = median(pairs.map(([run]) => run.mb));
    report(`${name}, against reading the lines`, `${short(ours)} and ${short(baseline)} s`, ours / baseline, {
      most: 5,
    });
    report(`${name}, against a fifth of the rows`, `${short(mb)} and ${short(shorter.mb)} MB`, mb / shorter.mb, {
      most: 1.5,
    });
  }
  rmSync(log);
}
