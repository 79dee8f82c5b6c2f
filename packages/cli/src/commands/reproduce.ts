import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { VERSION } from '@faircell/launcher';
import { field, InputError, makeFolder, writeWhole } from '@faircell/model';
import { createTimedFolder, RUNS } from '@faircell/runs';
import type { Check, FigureRow } from '@faircell/studies';
import type { Command } from 'commander';
import { z } from 'zod';
import { ExitCode } from '../exit-code.ts';
import { checkFlags, examples } from '../flags.ts';
import { studyFlagsShape, WORKERS_FLAG } from '../study-flags.ts';
import { countdown } from '../terminal/countdown.ts';
import { print } from '../terminal/output.ts';
import { table } from '../terminal/text.ts';

const flagsSchema = z.object({
  ...studyFlagsShape,
  runs: field.count.refine((runs) => runs <= 100_000, 'must be at most 100000'),
  check: field.wholeNumber,
  seed: field.wholeNumber,
});

export function addReproduce(program: Command): void {
  program
    .command('reproduce')
    .description("run the paper's two experiments and draw its three result figures")
    .option('--runs <count>', 'random networks per point', '1000')
    .option('--check <count>', 'of those, how many the distributed algorithm solves as well', '3')
    .option('--seed <number>', 'of all the networks', '1')
    .option(...WORKERS_FLAG)
    .option('--out <folder>', 'for the figures and tables (default runs/paper/<time>)')
    .addHelpText('after', examples('faircell reproduce', 'faircell reproduce --runs 50 --out quick-look'))
    .action((_options, command: Command) => reproduce(checkFlags(flagsSchema, command)));
}

async function reproduce({ out, check, ...options }: z.output<typeof flagsSchema>): Promise<void> {
  const { checkSample, figuresCsv, meanCoverageNumber, PAPER_POINTS, reproduceFigures } = await import(
    '@faircell/studies'
  );
  const { savePaperCharts } = await import('@faircell/report');
  const { runs, seed } = options;
  const folder = out ?? createTimedFolder(join(RUNS, 'paper'));
  if (existsSync(join(folder, 'figures.csv'))) {
    throw new InputError(`--out: ${folder} already holds figures, which would be overwritten: choose another folder`);
  }
  makeFolder(folder);

  const progress = countdown('Networks', runs * PAPER_POINTS.length);
  const { figures, differences } = await reproduceFigures(options, progress.step).finally(progress.stop);
  writeWhole(join(folder, 'figures.csv'), figuresCsv(figures));
  writeWhole(join(folder, 'differences.csv'), figuresCsv(differences));
  const shown = figures.map((row) => (row.scenario === 'single-tier' ? { ...row, x: meanCoverageNumber(row.x) } : row));
  await savePaperCharts(shown, folder);

  const sample = { ...options, runs: Math.min(check, runs) };
  const checking = countdown('Distributed check', sample.runs * PAPER_POINTS.length);
  const checks = await checkSample(sample, checking.step).finally(checking.stop);
  writeWhole(
    join(folder, 'reproduce.json'),
    `${JSON.stringify({ version: 1, faircell: VERSION, runs, seed, checks }, null, 2)}\n`,
  );
  print(`${figuresTable(figures)}\n\n${verdictOf(checks)}\nFigures and tables: ${folder}`);
  if (!checks.every(({ agrees }) => agrees)) process.exitCode = ExitCode.notConverged;
}

function figuresTable(figures: readonly FigureRow[]): string {
  const rows = new Map<string, string[]>();
  for (const { scenario, x, metric, mean } of figures) {
    const label = scenario === 'single-tier' ? `single-tier, ${x} m, ${metric}` : `two-tier, ratio ${x}, ${metric}`;
    rows.set(label, [...(rows.get(label) ?? [label]), mean.toFixed(3)]);
  }
  return table([['mean share (%)', ...new Set(figures.map(({ policy }) => policy))], ...rows.values()]);
}

function verdictOf(checks: readonly Check[]): string {
  const source = '"fair" is the central optimum.';
  if (checks.length === 0) return `${source} It was not checked with the distributed algorithm.`;
  const failed = checks.filter(({ agrees }) => !agrees).length;
  const worst = checks.reduce((most, { loadError }) => Math.max(most, loadError), 0).toExponential(1);
  const finding = failed ? `${failed} did NOT converge to it (see reproduce.json)` : 'all converged to it';
  return `${source} The distributed algorithm (dqa, simulated) checked a sample of ${checks.length} runs:\n${finding}, with a load error of at most ${worst}.`;
}
