import { BUNDLED_SCENARIO, VERSION } from '@faircell/launcher';
import { InputError, type SweepSummary } from '@faircell/model';
import { summaryRows, tallyOf, writeReport } from '@faircell/report';
import { continueSweep, gridOf, idleParameters, openSweep, parseSeeds, saveTables } from '@faircell/studies';
import { ExitCode } from '../exit-code.ts';
import { interruption } from '../interrupt.ts';
import { countdown } from '../terminal/countdown.ts';
import { print } from '../terminal/output.ts';
import { table } from '../terminal/text.ts';
import type { SweepFlags } from './flags.ts';
import { planCells } from './plan.ts';

const DEFAULT_SEEDS = '5';

export async function runSweep(path: string | undefined, given: SweepFlags, env: NodeJS.ProcessEnv): Promise<void> {
  const { vary, variant, seed: _, seeds: __, real, keepRuns, redo, pdf, workers, memory, out, ...flags } = given;
  const seeds = seedsOf(given);
  const { cells, ...axes } = gridOf(vary, variant, seeds.length);
  const base = { scenarioPath: path ?? BUNDLED_SCENARIO, flags, real, env, workers, memory };
  const { planned, warnings, threads } = await planCells(cells, base, seeds[0]!);
  for (const warning of warnings) console.error(warning);
  const origin = { faircell: VERSION, command: ['faircell', ...process.argv.slice(2).map(shellWord)].join(' ') };
  const sweep = await openSweep({ ...axes, cells: planned, seeds, real, origin }, { out, redo });
  const { folder, runs, finished, staleness } = sweep;
  if (staleness) console.error(`Some stored runs are made again: ${staleness}.`);
  console.error(
    finished.size > 0
      ? `Resuming ${folder}: ${finished.size} of ${runs.length} runs are done.`
      : `Sweeping into ${folder}.`,
  );

  const signal = interruption();
  const progress = countdown('Runs', runs.length, finished.size);
  let summary: SweepSummary;
  try {
    await continueSweep(sweep, { ...threads, keepRuns, signal, onRun: progress.step });
  } finally {
    progress.stop();
    summary = saveTables(sweep);
  }
  const report = await writeReport(folder, { pdf });
  for (const warning of report.warnings) console.error(warning);
  for (const name of idleParameters(summary))
    console.error(`Warning: every value of ${name} gave the same results. If it should matter, check its name.`);
  const converged = summary.cells.reduce((sum, cell) => sum + cell.converged, 0);
  print(
    `${table(summaryRows(summary))}\n\n${tallyOf(summary)} Means to the tolerance are over those that converged.\nReport: ${report.page}`,
  );
  if (finished.size < runs.length)
    console.error(`Interrupted after ${finished.size} of ${runs.length} runs. Give the same command again to resume.`);
  process.exitCode = converged === runs.length ? ExitCode.done : ExitCode.notConverged;
}

function seedsOf({ seed, seeds }: SweepFlags): number[] {
  if (seed !== undefined && seeds !== undefined) throw new InputError('give --seed or --seeds, not both');
  try {
    return seed === undefined ? parseSeeds(seeds ?? DEFAULT_SEEDS) : [seed];
  } catch (error) {
    throw error instanceof InputError ? new InputError(`--seeds: ${error.message}`) : error;
  }
}

/** So that the command in a report can be pasted into a shell. */
function shellWord(word: string): string {
  return /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
