import { appendFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { casePath } from './support/cases.ts';
import { readCsv } from './support/csv.ts';
import { faircell, scratch, start } from './support/faircell.ts';
import { logOf, until } from './support/testbed.ts';

const TWO = casePath('two-stations');

test('each row is the run that simulate makes, and failures are counted apart', async () => {
  const flags = ['--delay', '5ms', '--timeout', '20s'];
  const variants = ['--variant', 'algorithm=dqa on-loss=wait', '--variant', 'algorithm=admm'];
  const { code, cwd, stdout } = await faircell([
    'sweep',
    TWO,
    '--vary',
    'loss=30%,100%',
    ...variants,
    ...flags,
    '--seeds',
    '2',
    '--out',
    's',
  ]);
  expect(code).toBe(1);
  expect(stdout).toContain('4 of 8 runs converged');
  const runs = readCsv(cwd, 's/runs.csv');
  expect(runs).toHaveLength(8);
  const alone = JSON.parse(
    (await faircell(['simulate', TWO, '--loss', '30%', '--algorithm', 'admm', '--seed', '2', ...flags, '--json']))
      .stdout,
  );
  expect(runs[3]).toMatchObject({
    loss: '30%',
    variant: 'admm',
    seed: '2',
    timeMs: `${alone.timeMs}`,
    messagesSent: `${alone.messages.sent}`,
  });
  const summary = readCsv(cwd, 's/summary.csv');
  expect(summary.map((row) => [row.notConverged, row['rounds.mean'] === ''].join())).toEqual([
    '0,false',
    '0,false',
    '2,true',
    '2,true',
  ]);
  expect(readFileSync(join(cwd, 's/report.html'), 'utf8')).toContain('0 of 2');
  for (const name of ['convergence', 'messages', 'time'])
    expect(readdirSync(join(cwd, 's/charts'))).toEqual(expect.arrayContaining([`${name}.svg`, `${name}.csv`]));
});

test('methods are compared by rounds, time and bytes, in charts for a paper, and a slow one is cut off', async () => {
  const cwd = scratch();
  // It leaves the even split as it is, and only a `mark` of 7 lets it start.
  writeFileSync(
    join(cwd, 'idle.mjs'),
    'export default { valuesPerShare: 0, start: ({ params }) => (params.mark === 7 ? () => {} : undefined) };',
  );
  const variants = ['--variant', 'ρ: algorithm=dqa', '--variant', '東: algorithm=./idle.mjs'];
  const flags = ['--param', 'mark=7', '--loss', '20%', '--delay', '5ms', '--max-rounds', '150', '--seeds', '2'];
  const { code, stdout, stderr } = await faircell(['sweep', TWO, ...variants, ...flags, '--pdf', '--out', 's'], {
    cwd,
  });
  expect(code).toBe(1);
  expect(stdout).toContain('2 of 4 runs converged, 2 were cut off.');
  expect(stdout).not.toMatch(/failed|misplaced/);
  expect(stderr).toContain('cannot show 東, since');

  const cutOff = readCsv(cwd, 's/runs.csv').filter(({ outcome }) => outcome === 'cut-off');
  const ends = readCsv(cwd, 's/charts/error-by-rounds.csv').filter(({ endOfRun }) => endOfRun);
  expect(ends.map(({ algorithm, round }) => [algorithm, round])).toEqual(cutOff.map(({ rounds }) => ['東', rounds]));
  expect(Number(ends[0].loadError)).toBeCloseTo(Number(cutOff[0].loadError), 3);
  for (const name of ['error-by-rounds', 'error-by-time', 'error-by-bytes']) {
    const [svg, pdf] = ['svg', 'pdf'].map((ending) => readFileSync(join(cwd, `s/charts/${name}.${ending}`), 'latin1'));
    for (const text of ['>algorithm<', '>run cut off<', 'stroke-dasharray="5,2.5"']) expect(svg).toContain(text);
    expect(svg).not.toMatch(/variant|median|NaN/);
    // 3.5 inches at 72 points each, and an embedded TrueType font.
    for (const text of ['/MediaBox [0 0 252 ', '/FontFile2']) expect(pdf).toContain(text);
  }
});

test('a sweep gives the hit ratio and the hits with several holders, as worked out by hand', async () => {
  const cwd = scratch();
  const regions = '[{coveredBy: [a, b], demand: {f1: 60, f2: 30}}, {coveredBy: [a], demand: {f1: 10}}]';
  writeFileSync(join(cwd, 'n.yaml'), `stations: [{id: a, cache: [f1]}, {id: b, cache: [f1]}]\nregions: ${regions}`);
  await faircell(['sweep', 'n.yaml', '--vary', 'scenario.stations.b.cache=[f1],[f2]', '--seeds', '1', '--out', 's'], {
    cwd,
  });
  const means = readCsv(cwd, 's/charts/caching.csv').map(({ mean }) => Number(mean));
  // The same file twice: loads of 35 and 35. Different files: 70 and 30, so Jain's index is 100² / (2 · 5,800).
  expect(means).toEqual([70, 100, (100 * 60) / 70, 0, 1, 10_000 / 11_600].map((mean) => expect.closeTo(mean, 4)));
});

test('misplaced traffic is drawn beside the even split, but not for a run that missed a part of the day', async () => {
  const cwd = scratch();
  // The optimum is 60 and 60, and an even split gives 80 and 40, which misplaces a sixth. All demand then doubles.
  const scenario = {
    stations: ['a', 'b'].map((id) => ({ id, cache: ['f1'] })),
    regions: [
      { coveredBy: ['a', 'b'], demand: { f1: 80 } },
      { coveredBy: ['a'], demand: { f1: 40 } },
    ],
    frames: [{ at: '60s', demand: [{ f1: 160 }, { f1: 80 }] }],
  };
  writeFileSync(join(cwd, 'day.json'), JSON.stringify(scenario));
  await faircell(['sweep', 'day.json', '--vary', 'max-rounds=10,999', '--speed', '10', '--seeds', '1', '--out', 's'], {
    cwd,
  });
  const [cutOff, whole, even] = readCsv(cwd, 's/charts/misplaced.csv');
  expect(cutOff).toMatchObject({ mean: '', note: '1 cut off' });
  expect([even.series, Number(even.mean)]).toEqual(['even split', expect.closeTo(100 / 6, 3)]);
  expect(Number(whole.mean)).toBeLessThan(100 / 6 / 4);
});

test('a scenario parameter varies, and each seed draws its own network', async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'tiers.yaml'), 'tiers: [{name: macro, density: 2, radius: 300, cache: [f1]}]');
  const { code } = await faircell(
    [
      'sweep',
      'tiers.yaml',
      '--vary',
      'scenario.tiers.macro.radius=200,400',
      '--seeds',
      '4,9',
      '--keep-runs',
      '--out',
      's',
    ],
    { cwd },
  );
  expect(code).toBe(0);
  const last = readCsv(cwd, 's/runs.csv').at(-1);
  writeFileSync(join(cwd, 'last.yaml'), 'seed: 9\ntiers: [{name: macro, density: 2, radius: 400, cache: [f1]}]');
  const { demand } = JSON.parse((await faircell(['solve', 'last.yaml', '--json'], { cwd })).stdout);
  expect(Number(last.cacheRelated)).toBeCloseTo(demand.cacheRelated, 6);
  const again = JSON.parse((await faircell(['simulate', join('s', last.folder), '--json'], { cwd })).stdout);
  expect(again.messages.sent).toBe(Number(last.messagesSent));
  expect(readFileSync(join(cwd, 's/charts/policies.svg'), 'utf8')).toContain('radius (m)');
});

test.each(['SIGINT', 'SIGKILL'])(
  'a sweep ended by %s resumes, and gives what an unbroken one gives',
  async (signal) => {
    const args = ['sweep', casePath('small-11'), '--vary', 'loss=10%,40%', '--seeds', '8', '--out', 's'];
    const { child, cwd, done } = start([...args, '--workers', '1']);
    const journal = join(cwd, 's/finished.jsonl');
    const finished = () => (existsSync(journal) ? readFileSync(journal, 'utf8').split('\n').length - 1 : 0);
    await expect.poll(finished, { timeout: 60_000, interval: 5 }).toBeGreaterThan(0);
    child.kill(signal);
    expect((await done).code).not.toBe(0);
    const before = finished();
    appendFileSync(journal, '{"key":"cut sho');
    const [resumed, unbroken] = await Promise.all([faircell(args, { cwd }), faircell(args)]);
    expect(resumed.stderr).toContain(`${before} of 16 runs are done`);
    expect(finished()).toBe(17);
    expect(readCsv(cwd, 's/runs.csv')).toEqual(readCsv(unbroken.cwd, 's/runs.csv'));
  },
);

test('a folder takes more seeds, but not another sweep', async () => {
  const cwd = scratch();
  const sweep = (...more) => faircell(['sweep', TWO, '--out', 's', ...more], { cwd });
  await sweep('--seeds', '1');
  expect((await sweep('--seeds', '2')).stderr).toContain('1 of 2 runs are done');
  expect(await sweep('--seeds', '2', '--loss', '5%')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('not part of this sweep'),
  });
  expect(readCsv(cwd, 's/runs.csv')).toHaveLength(2);
});

test('real processes get each fault once, also from a variable', async () => {
  const { code, cwd } = await faircell(
    ['sweep', TWO, '--real', '--vary', 'algorithm=dqa,admm', '--seeds', '1', '--out', 's'],
    { env: { FAIRCELL_LOSS: '10%' } },
  );
  expect(code).toBe(0);
  const runs = readCsv(cwd, 's/runs.csv');
  expect(runs).toHaveLength(2);
  for (const { folder, algorithm } of runs) {
    const result = JSON.parse(readFileSync(join(cwd, 's', folder, 'result.json'), 'utf8'));
    expect(result.algorithm).toBe(algorithm);
    expect(new Set(result.stations.map(({ pid }) => pid)).size).toBe(2);
    expect(result.timeline.map(({ kind }) => kind)).toEqual(['loss']);
  }
});

test('a real run that loses a process stops the sweep, and enters no table', async () => {
  const sweep = start(['sweep', TWO, '--real', '--seeds', '1', '--pace', '100ms', '--out', 's'], {
    env: { FAIRCELL_DASHBOARD: '0' },
  });
  const runs = join(sweep.cwd, 's/runs');
  const firstLine = () => existsSync(runs) && readdirSync(runs).flatMap((run) => logOf(runs, 'a', run))[0];
  process.kill((await until(firstLine)).pid, 'SIGKILL');
  expect(await sweep.done).toMatchObject({ code: 3, stderr: expect.stringContaining('a stopped reporting') });
  expect(readCsv(sweep.cwd, 's/runs.csv')).toEqual([]);
});

test.each([
  ['los=1%', 'did you mean "loss"'],
  ['loss=10%,30', 'write 30% or 0.3'],
  ['seed=1,2', 'give seeds with --seeds'],
  ['scenario.stations.z.cache=[]', 'has no item "z"'],
  ['scenario.stations.*.radius=100,500', 'lists its regions, so stations.*.radius would not change them'],
  ['scenario.stations.aa.cache=[]', 'did you mean "a"'],
  ['scenario.stations.a.cache=[f1],[ff1]', 'unknown file "ff1"; did you mean "f1"'],
  ['scenario.regions.0.demand.F1=1,2', 'unknown file "F1"; did you mean "f1"'],
  ['scenario.stations.*.draw.by=cooperative', "lists each station's files"],
  ['parm.step=1,2', 'did you mean "param.step"'],
  ['param.step=1,2', 'is not for dqa'],
  ['rho=1,2', 'is for --algorithm textbook only'],
])('--vary %s is refused before anything is written', async (vary, cause) => {
  const { code, stderr, cwd } = await faircell(['sweep', TWO, '--vary', vary]);
  expect(stderr).toContain(cause);
  expect([code, readdirSync(cwd)]).toEqual([2, []]);
});
