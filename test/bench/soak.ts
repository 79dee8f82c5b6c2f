import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { seededRandom } from '@faircell/model';
import { median, node, report, scratch, short } from './measure.ts';

const MINUTES = 20;
const FAULT_MS = 10_000;

/** Resident memory is what users see, but depends on when the collector last ran. Live memory shows a leak. */
const BYTES = {
  resident: 'process.memoryUsage.rss()',
  // Dead buffers are freed only after the first collection.
  live: `gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().external`,
};

const probeInto = (folder, kind) => `
  const fs = require('node:fs');
  require('node:v8').setFlagsFromString('--expose-gc');
  const gc = require('node:vm').runInNewContext('gc');
  setInterval(() => {
    const bytes = (${BYTES[kind]});
    const draft = __filename + process.pid;
    fs.writeFileSync(draft, JSON.stringify({ args: process.argv.slice(2), megabytes: bytes / 1e6 }));
    fs.renameSync(draft, ${JSON.stringify(folder)} + '/' + process.pid);
  }, 9000).unref();`;

/** Two testbeds side by side, since the collections that one measure needs would spoil the other. */
export const soak = () => Promise.all(Object.keys(BYTES).map(soakOne));

/** The bundled testbed under a new fault every ten seconds. Crashes are left out, as they would reset the memory. */
async function soakOne(kind) {
  const name = `soak-${kind}-${process.pid}`;
  const out = join(scratch, name);
  const heaps = mkdtempSync(join(scratch, 'heaps-'));
  const probe = join(scratch, `${kind}.cjs`);
  writeFileSync(probe, probeInto(heaps, kind));
  const env = { ...process.env, NODE_OPTIONS: `--require ${probe}` };
  const launcher = spawn(
    process.execPath,
    ['dist/faircell.js', 'run', '--dashboard', '0', '--pace', '50ms', '--name', name, '--out', out],
    { stdio: 'ignore', env },
  );
  const random = seededRandom(1, 'soak');
  const pick = (options) => options[Math.floor(random() * options.length)];
  const station = () => `cbs-0${pick([1, 2, 3, 4, 5, 6, 7, 8, 9])}`;
  const faults = [
    ['--loss', '30%'],
    ['--loss', '20%', '--burst', '10'],
    ['--delay', '80ms', '--jitter', '60ms', '--reorder'],
    ['--duplicate', '30%'],
    ['--corrupt', '20%'],
    ['--rate-limit', '10'],
  ];
  const samples = [];
  await sleep(FAULT_MS);
  for (const endMs = Date.now() + MINUTES * 60_000; Date.now() < endMs; ) {
    const change = `kind: demand, region: ${pick([1, 5, 9, 14])}, file: f1, value: ${Math.round(500 * random())}`;
    const onStation = [pick(['--partition', '--pause', '--slow']), station()];
    await Promise.all([
      node(
        'dist/faircell.js',
        'fault',
        '--name',
        name,
        ...pick(faults),
        ...onStation,
        '--for',
        '6s',
        '--event',
        change,
      ),
      sleep(FAULT_MS),
    ]);
    const live = readdirSync(heaps).map((file) => JSON.parse(readFileSync(join(heaps, file), 'utf8')));
    const of = (role) => Math.max(...live.filter(({ args }) => args[0] === role).map(({ megabytes }) => megabytes));
    samples.push({
      'largest station': of('station'),
      coordinator: of('coordinator'),
      'launcher and dashboard': of('run'),
    });
  }
  const settled = async () =>
    JSON.parse(await node('dist/faircell.js', 'status', '--json', '--name', name)).outcome !== 'running';
  while (!(await settled())) await sleep(1000);
  launcher.kill('SIGINT');
  await once(launcher, 'exit');
  console.log(`  ${JSON.parse(readFileSync(join(out, 'result.json'), 'utf8')).message}`);
  const quarter = samples.length >> 2;
  for (const what of Object.keys(samples[0])) {
    const quarters = [0, 1, 2, 3].map((index) =>
      median(samples.slice(index * quarter, (index + 1) * quarter).map((sample) => sample[what])),
    );
    report(
      `${kind}, ${what}`,
      `${quarters.map(short).join(', ')} MB by quarter; last against second`,
      quarters[3] / quarters[1],
      {
        most: 1.1,
      },
    );
  }
}
