import { execFile } from 'node:child_process';
import { appendFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { casePath } from './support/cases.ts';
import { readCsv } from './support/csv.ts';
import { faircell, ROOT, scratch } from './support/faircell.ts';

const SWEEP = ['sweep', casePath('two-stations'), '--workers', '1', '--out', 's'];

/** A project whose plug-in is the bundled example, with `top` run when it loads and `start` when a station starts. */
function project(top, start = '', files = {}) {
  const cwd = scratch();
  cpSync(join(ROOT, 'deploy/algorithms/shift.mjs'), join(cwd, 'shift.mjs'));
  const plugIn = `import fs from 'node:fs'; import shift from './shift.mjs'; ${top}
    export default { ...shift, start(context) { ${start}; return shift.start(context); } };`;
  for (const [name, text] of Object.entries({ 'mine.mjs': plugIn, ...files })) writeFileSync(join(cwd, name), text);
  return cwd;
}

test('whatever a plug-in imports or reads stops a resumed sweep when it changes, and --redo makes only its runs again', async () => {
  const cwd = project(
    `import './a.mjs'; fs.existsSync('optional.txt');`,
    `fs.readFileSync('late.txt'); fs.readdirSync('tables'); process.env.MY_STEP`,
    { 'a.mjs': "import './b.cjs';", 'b.cjs': "require('./c.json');", 'c.json': '1', 'late.txt': '1' },
  );
  mkdirSync(join(cwd, 'tables'));
  const args = [...SWEEP, '--vary', 'algorithm=dqa,./mine.mjs', '--seeds', '1'];
  expect((await faircell(args, { cwd })).code).toBe(0);
  const journal = () => readFileSync(join(cwd, 's/finished.jsonl'), 'utf8');
  const before = journal();

  for (const name of ['c.json', 'late.txt', 'optional.txt', 'tables/new']) appendFileSync(join(cwd, name), '0');
  const env = { MY_STEP: '2' };
  const stopped = await faircell(args, { cwd, env });
  expect([stopped.code, journal()]).toEqual([2, before]);
  expect(/: ([^:]*)\. Add --redo/.exec(stopped.stderr)[1].split('; ').sort()).toEqual([
    'c.json has changed',
    'late.txt has changed',
    'optional.txt has come or gone',
    'the environment variable MY_STEP has changed',
    'the folder tables lists other files',
  ]);
  expect((await faircell([...args, '--redo'], { cwd, env })).stderr).toContain('1 of 2 runs are done');
  expect(readCsv(cwd, 's/runs.csv')).toHaveLength(2);

  appendFileSync(join(cwd, 'shift.mjs'), '\n');
  expect((await faircell(args, { cwd, env })).stderr).toContain('now: shift.mjs has changed. Add');
});

test("a real run's processes are watched too", async () => {
  const cwd = project('', `fs.readFileSync('late.txt')`, { 'late.txt': '1' });
  const args = [...SWEEP, '--real', '--algorithm', './mine.mjs', '--seeds', '1', '--max-rounds', '3'];
  expect((await faircell(args, { cwd })).stdout).toContain('of 1 runs converged');
  writeFileSync(join(cwd, 'late.txt'), '2');
  expect((await faircell(args, { cwd })).stderr).toContain('now: late.txt has changed. Add');
});

test('a file that changes during the sweep stops it, and the run that met the change does not count', async () => {
  const cwd = project('', `fs.appendFileSync('events.yaml', '#')`, { 'events.yaml': '[]\n' });
  const { code, stderr } = await faircell([...SWEEP, '--algorithm', './mine.mjs', '--events', 'events.yaml'], { cwd });
  expect([code, readCsv(cwd, 's/runs.csv')]).toEqual([2, []]);
  expect(stderr).toContain('while it ran, events.yaml has changed');
});

test("no run sees what a plug-in's module remembers of another, and one that starts a program is never reused", async () => {
  const cwd = project(
    `import { execFileSync } from 'node:child_process'; execFileSync(process.execPath, ['-v']); let starts = 0;`,
    `if (++starts > 2) throw new Error('a third station')`,
  );
  const args = [...SWEEP, '--algorithm', './mine.mjs', '--seeds', '2'];
  expect((await faircell(args, { cwd })).code).toBe(0);
  expect((await faircell(args, { cwd })).stderr).toContain('the plug-in starts another program');
});

test('another build with the same version, other parameters and another scenario are each named', async () => {
  const cwd = project('');
  cpSync(join(ROOT, 'dist'), join(cwd, 'dist'), { recursive: true });
  writeFileSync(join(cwd, 'package.json'), '{"type": "module"}');
  const sweep = (scenario, step) => [
    'sweep',
    casePath(scenario),
    '--algorithm',
    './mine.mjs',
    '--param',
    step,
    '--seeds',
    '1',
    '--out',
    's',
  ];
  await faircell(sweep('two-stations', 'step=0.5'), { cwd });
  appendFileSync(join(cwd, 'dist/station.cjs'), '\n');
  const args = ['dist/faircell.js', ...sweep('small-11', 'step=0.4')];
  await expect(promisify(execFile)(process.execPath, args, { cwd })).rejects.toMatchObject({
    code: 2,
    stderr: expect.stringContaining('the scenario has changed; --param has changed; faircell is another build'),
  });
});

test('a sweep of release 0.1.0 gives a report, and is not mixed with new runs', async () => {
  const cwd = scratch();
  cpSync(join(ROOT, 'test/fixtures/release-0.1.0/sweep'), join(cwd, 's'), { recursive: true });
  expect((await faircell(['report', 's'], { cwd })).code).toBe(0);
  expect(readFileSync(join(cwd, 's/report.html'), 'utf8')).toContain('8 of 8 runs converged');
  // That release printed 30.5 ± 6.35 for this point.
  expect(readFileSync(join(cwd, 's/charts/time.csv'), 'utf8')).toContain('Rounds to tolerance,admm,20,30.5,6.35');
  expect(await faircell(SWEEP, { cwd })).toMatchObject({ code: 2, stderr: expect.stringContaining('earlier build') });
});
