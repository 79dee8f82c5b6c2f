import { expect, test } from 'vitest';
import { runsCsv, summariseCell, summaryCsv } from './tables.ts';

const run = (seed, outcome, rounds, loadError) => ({ seed, outcome, measures: { loadError, rounds } });
const mixed = {
  values: ['=1+1'],
  planned: 4,
  runs: [run(1, 'converged', 10, 0), run(2, 'stalled', 9000, 0.2), run(3, 'converged', 20, 0)],
};
const failed = { values: ['-5'], planned: 4, runs: [run(1, 'timeout', 7, 0.5)] };

test('runs that did not converge are counted, and stay out of the means', () => {
  const cell = summariseCell(mixed);
  expect(cell).toMatchObject({ planned: 4, runs: 3, converged: 2, failures: { stalled: 1 }, worstLoadError: 0.2 });
  expect(cell.measures.rounds.mean).toBe(15);
  expect(cell.measures.rounds.ci95).toBeCloseTo(12.706 * 5, 2);
});

test('a cell where no run converged keeps its row, with no means', () => {
  const lines = summaryCsv(['p'], [mixed, failed].map(summariseCell)).split('\n');
  expect(lines[0]).toBe(
    'p,runs,converged,notConverged,worstLoadError,loadError.mean,loadError.ci95,rounds.mean,rounds.ci95,cutOff',
  );
  expect(lines[2]).toBe('-5,1,0,1,0.5,,,,,1');
});

test('every run has a row, in which a value is never a formula', () => {
  expect(runsCsv(['p'], [mixed]).split('\n').slice(0, 3)).toEqual([
    'p,seed,converged,outcome,loadError,rounds,folder',
    "'=1+1,1,true,converged,0,10,",
    "'=1+1,2,false,stalled,0.2,9000,",
  ]);
});

test('a run that was cut off is no failure, and says how far it got', () => {
  const runs = [run(1, 'cut-off', 200, 0.01), run(2, 'cut-off', 200, 0.03), run(3, 'converged', 20, 0)];
  const cell = summariseCell({ values: [], planned: 3, runs });
  expect([cell.failures, cell.cutOff]).toEqual([{}, { runs: 2, rounds: 200, loadError: 0.03 }]);
});

test('misplaced traffic counts the runs that did not converge, which are the worst', () => {
  const misplacing = (outcome, share) => ({ seed: 1, outcome, measures: { 'tracking.misplaced': share } });
  const cell = summariseCell({
    values: [],
    planned: 2,
    runs: [misplacing('converged', 0), misplacing('stalled', 0.5)],
  });
  expect(cell.measures['tracking.misplaced'].mean).toBe(0.25);
});
