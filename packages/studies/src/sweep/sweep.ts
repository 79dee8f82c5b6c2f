import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, makeFolder, SWEEP_JOURNAL } from '@faircell/model';
import { digest } from '@faircell/runs';
import { Fingerprints } from './inputs/fingerprints.ts';
import { knownInputs } from './inputs/known-inputs.ts';
import { changesSince, type Inputs, readInputs } from './inputs/stored-inputs.ts';
import { appendToJournal, type Entry, readJournal, rewriteJournal } from './journal.ts';
import type { PlannedCell, SweepPlan } from './plan.ts';

export interface PlannedRun {
  key: string;
  cell: PlannedCell;
  seed: number;
  /** What is known to decide it before it is made. */
  known: Inputs;
}

export interface Sweep {
  plan: SweepPlan;
  folder: string;
  /** Seed by seed, so that an unfinished sweep has some of every cell. */
  runs: PlannedRun[];
  /** The runs that have finished and still hold, by key. */
  finished: Map<string, Entry>;
  /** Why some stored runs no longer held, and were dropped. */
  staleness?: string;
  fingerprints: Fingerprints;
}

const OUTPUTS = ['runs.csv', 'summary.csv', 'summary.json', 'report.html'];
const MOST_CAUSES_NAMED = 5;

/**
 * Starts a sweep, or takes up what the folder holds of it. The default folder is named after the sweep itself.
 * A stored run whose inputs have changed stops the sweep, or is dropped if `redo` is set.
 */
export async function openSweep(plan: SweepPlan, { out, redo }: { out?: string; redo: boolean }): Promise<Sweep> {
  const fingerprints = new Fingerprints();
  const known = await knownInputs(plan, fingerprints);
  const cellKeys = plan.cells.map(({ values }) => digest([plan.parameters, values]));
  const runs = plan.seeds.flatMap((seed) =>
    plan.cells.map((cell, at) => ({ key: `${cellKeys[at]}-${seed}`, cell, seed, known: known[at]! })),
  );
  const folder = out ?? join('runs', `sweep-${digest([cellKeys, known, plan.seeds]).slice(0, 8)}`);
  const sweep: Sweep = { plan, folder, runs, finished: readJournal(folder), fingerprints };
  checkIsThisSweeps(sweep);

  const { keys, causes } = staleRuns(sweep);
  if (keys.length > 0) {
    const more = causes.length > MOST_CAUSES_NAMED ? [`and ${causes.length - MOST_CAUSES_NAMED} more`] : [];
    sweep.staleness = [...causes.slice(0, MOST_CAUSES_NAMED), ...more].join('; ');
    if (!redo) {
      throw new InputError(
        `${folder} holds finished runs (${keys.length} of ${sweep.finished.size}) that are not part of this sweep as it is now: ${sweep.staleness}. Add --redo to make those runs again, or give another --out`,
      );
    }
    drop(sweep, keys);
  }
  makeFolder(folder);
  appendToJournal(folder);
  return sweep;
}

export function runFolderOf(key: string): string {
  return `runs/${key}`;
}

function checkIsThisSweeps({ folder, runs, finished }: Sweep): void {
  const has = (name: string): boolean => existsSync(join(folder, name));
  const inTheWay = has(SWEEP_JOURNAL) ? undefined : [...OUTPUTS, 'result.json'].find(has);
  if (inTheWay)
    throw new InputError(`--out: ${folder} already holds a ${inTheWay} that is not a sweep's: choose another folder`);
  if ([...finished.values()].some(({ inputs }) => inputs === undefined)) {
    throw new InputError(
      `${folder} was made by an earlier build of faircell, whose runs cannot be mixed with this one's. "faircell report" still reads it. To sweep, give another --out`,
    );
  }
  const planned = new Set(runs.map(({ key }) => key));
  const foreign = [...finished.keys()].filter((key) => !planned.has(key)).length;
  if (foreign > 0) {
    throw new InputError(
      `${folder} holds finished runs (${foreign} of ${finished.size}) that are not part of this sweep: their values or seeds differ. Give the command that made them, or another --out`,
    );
  }
}

function staleRuns({ folder, runs, finished, fingerprints }: Sweep): { keys: string[]; causes: string[] } {
  const checked = new Map<string, string[]>();
  const keys = runs.flatMap(({ key, cell, known }) => {
    const name = finished.get(key)?.inputs;
    if (name === undefined) return [];
    const pair = JSON.stringify([name, cell.values]);
    if (!checked.has(pair)) checked.set(pair, changesSince(readInputs(folder, name), known, fingerprints));
    return checked.get(pair)!.length > 0 ? key : [];
  });
  return { keys, causes: [...new Set([...checked.values()].flat())] };
}

/** The tables and the page go first, so that a kill leaves none that counts a stale run. */
function drop({ folder, finished }: Sweep, keys: readonly string[]): void {
  for (const name of OUTPUTS) rmSync(join(folder, name), { force: true });
  for (const key of keys) finished.delete(key);
  rewriteJournal(folder, finished.values());
  for (const key of keys) rmSync(join(folder, runFolderOf(key)), { recursive: true, force: true });
}
