import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { field, writeWhole } from '@faircell/model';
import type { Command } from 'commander';
import { z } from 'zod';
import { checkFlags, examples } from '../flags.ts';
import { countdown } from '../terminal/countdown.ts';
import { VERSION } from '../version.ts';

const flagsSchema = z.object({
  runs: field.count.refine((runs) => runs <= 100_000, 'must be at most 100000'),
  seed: field.wholeNumber,
  workers: field.count.refine((workers) => workers <= 256, 'must be at most 256').default(availableParallelism()),
  out: field.text.refine(Boolean, 'must not be empty').optional(),
});

export function addReproduce(program: Command): void {
  program
    .command('reproduce')
    .description("run the paper's two experiments and draw its three result figures")
    .option('--runs <count>', 'random networks per point', '1000')
    .option('--seed <number>', 'of all the networks', '1')
    .option('--workers <count>', 'threads; the numbers do not depend on it (default: one per core)')
    .option('--out <folder>', 'for the figures and tables (default: runs/reproduce-<time>)')
    .addHelpText('after', examples('faircell reproduce', 'faircell reproduce --runs 50 --out quick-look'))
    .action((_options, command: Command) => reproduce(checkFlags(flagsSchema, command)));
}

async function reproduce({ out, ...options }: z.output<typeof flagsSchema>): Promise<void> {
  const { figuresCsv, meanCoverageNumber, PAPER_POINTS, reproduceFigures } = await import('@faircell/studies');
  const { paperCharts, saveChart } = await import('@faircell/report');
  const folder = out ?? join('runs', `reproduce-${new Date().toISOString().slice(0, 19).replaceAll(':', '-')}`);
  const progress = countdown('Networks', options.runs * PAPER_POINTS.length);
  const { figures, differences } = await reproduceFigures(options, progress.step).finally(progress.stop);
  writeWhole(join(folder, 'figures.csv'), figuresCsv(figures));
  writeWhole(join(folder, 'differences.csv'), figuresCsv(differences));
  writeWhole(join(folder, 'reproduce.json'), `${JSON.stringify({ version: 1, faircell: VERSION, ...options })}\n`);
  const shown = figures.map((row) => (row.scenario === 'single-tier' ? { ...row, x: meanCoverageNumber(row.x) } : row));
  for (const chart of paperCharts(shown, options.runs)) await saveChart(chart, folder);
}
