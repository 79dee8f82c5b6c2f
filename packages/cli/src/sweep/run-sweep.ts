import { BUNDLED_SCENARIO, VERSION } from '@faircell/launcher';
import { InputError, type SweepSummary } from '@faircell/model';
import { writeReport } from '@faircell/report';
import { continueSweep, gridOf, openSweep, parseSeeds, saveTables } from '@faircell/studies';
import { ExitCode } from '../exit-code.ts';
import { interruption } from '../interrupt.ts';
import { countdown } from '../terminal/countdown.ts';
import { print } from '../terminal/output.ts';
import { table } from '../terminal/text.ts';
import type { SweepFlags } from './flags.ts';
import { planCells } from './plan.ts';

const DEFAULT_SEEDS = '5';

export async function runSweep(path: string | undefined, given: SweepFlags, env: NodeJS.ProcessEnv): Promise<void> {
  const { vary, variant, seed: _, seeds: __, real, keepRuns, workers, out, ...flags } = given;
  const seeds = seedsOf(given);
  const { parameters, cells } = gridOf(vary, variant, seeds.length);
  const planned = await planCells(cells, { scenarioPath: path ?? BUNDLED_SCENARIO, flags, real, env }, seeds[0]!);
  const origin = { faircell: VERSION, command: ['faircell', ...process.argv.slice(2).map(shellWord)].join(' ') };
  const sweep = openSweep({ parameters, cells: planned, seeds, real, origin }, out);
  const { folder, runs, records } = sweep;
  console.error(
    records.size > 0
      ? `Resuming ${folder}: ${records.size} of ${runs.length} runs are done.`
      : `Sweeping into ${folder}.`,
  );

  const signal = interruption();
  const progress = countdown('Runs', runs.length, records.size);
  let summary: SweepSummary;
  try {
    await continueSweep(sweep, { workers, keepRuns, signal, onRun: progress.step });
  } finally {
    progress.stop();
    summary = saveTables(sweep);
  }
  const { page } = await writeReport(folder);
  const converged = summary.cells.reduce((sum, cell) => sum + cell.converged, 0);
  print(
    `${summaryTable(summary)}\n\n${converged} of ${records.size} runs converged. Means are over those that did.\nReport: ${page}`,
  );
  if (records.size < runs.length)
    console.error(`Interrupted after ${records.size} of ${runs.length} runs. Give the same command again to resume.`);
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

function summaryTable({ parameters, cells }: SweepSummary): string {
  const short = (value: number): number => Number(value.toPrecision(3));
  const rows = cells.map(({ values, converged, runs, measures }) => {
    const shown = (name: string, factor: number): string => {
      const { mean, ci95 = null } = measures[name] ?? {};
      if (mean === undefined) return '-';
      return `${short(mean * factor)}${ci95 === null ? '' : ` ± ${short(ci95 * factor)}`}`;
    };
    return [...values, `${converged}/${runs}`, shown('roundsToTolerance', 1), shown('timeToToleranceMs', 1 / 1000)];
  });
  return table([[...parameters, 'converged', 'rounds to tolerance', 'seconds to tolerance'], ...rows]);
}
