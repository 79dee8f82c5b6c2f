import { field } from '@faircell/model';
import type { Command } from 'commander';
import { z } from 'zod';
import { checkFlags, examples } from '../flags.ts';
import { folderToRead } from '../latest-run.ts';
import { PDF_FLAG } from '../sweep/flags.ts';
import { print } from '../terminal/output.ts';

// The ending keeps a slip such as `--out result.json` from replacing a run's data.
const flagsSchema = z.object({
  out: field.text.refine((path) => /\.html?$/i.test(path), 'must end in .html').optional(),
  pdf: field.yesNo.default(false),
});

export function addReport(program: Command): void {
  program
    .command('report')
    .description('turn a run or a sweep into one HTML file that works offline, and charts for a paper')
    .argument('[folder]', "a run's or a sweep's folder (default runs/latest)")
    .option('--out <file>', 'the HTML file (default: report.html in that folder)')
    .option(...PDF_FLAG)
    .addHelpText('after', examples('faircell report --pdf', 'faircell report runs/loss-sweep --out loss.html'))
    .action(async (folder: string | undefined, _options, command: Command) => {
      const { out, pdf } = checkFlags(flagsSchema, command);
      const { writeReport } = await import('@faircell/report');
      const { page, charts, warnings } = await writeReport(folderToRead(folder, 'faircell report'), { out, pdf });
      for (const warning of warnings) console.error(warning);
      print(`Report: ${page}\nCharts: ${charts}`);
    });
}
