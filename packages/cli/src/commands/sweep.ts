import type { Command } from 'commander';
import { checkFlags, examples } from '../flags.ts';
import { addExperimentFlags, memoryOption } from '../run-flags.ts';
import { WORKERS_FLAG } from '../study-flags.ts';
import { PDF_FLAG, sweepFlagsSchema } from '../sweep/flags.ts';

const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export function addSweep(program: Command): void {
  const command = program
    .command('sweep')
    .description('make many runs over lists of values and seeds, with statistics and charts')
    .argument('[scenario]', 'a YAML or JSON scenario (default: a bundled scenario)')
    .option(
      '--vary <name=values>',
      'a flag, param.NAME or scenario.PATH, and its values: a,b,c or FROM..TO:STEP; may be repeated',
      collect,
    )
    .option(
      '--variant <settings>',
      'values that go together, such as "algorithm=dqa on-loss=wait"; may be repeated',
      collect,
    )
    .option('--seeds <count|list>', 'runs per combination, or the seeds themselves (default 5)')
    .option('--real', 'use real processes and NATS, one run at a time, instead of virtual time')
    .option('--stations-per-process <count>', 'with --real')
    .option('--keep-runs', 'give each simulated run a folder with its logs, as real runs have')
    .option(
      '--redo',
      'make stored runs again if their plug-in, files, flags or build have changed, instead of stopping',
    )
    .option(...PDF_FLAG)
    .option(...WORKERS_FLAG)
    .addOption(memoryOption())
    .option('--out <folder>', "the sweep's folder; the same command resumes there (default runs/sweep-<hash>)");
  addExperimentFlags(command)
    .addHelpText(
      'after',
      examples(
        'faircell sweep --vary "algorithm=dqa,admm,momentum,./mine.mjs" --loss 20% --delay 10ms --max-rounds 300 --pdf',
        'faircell sweep --algorithm ./mine.mjs --vary "param.step=0.1,0.2,0.5"',
        'faircell sweep --vary loss=0..90%:10% --delay 10ms --variant on-loss=wait --variant on-loss=proceed',
        'faircell sweep tiers.yaml --vary "scenario.tiers.small.density=8,16,32" --seeds 20',
        'faircell sweep --real --vary "delay=0,10ms,50ms" --seeds 3',
      ),
    )
    .action(async (path: string | undefined) => {
      const flags = checkFlags(sweepFlagsSchema, command);
      // These variables are in the flags already. A real run that read them too would apply each fault twice.
      const taken = new Set(command.options.map(({ envVar }) => envVar));
      // With a dashboard it would never end.
      taken.add('FAIRCELL_DASHBOARD');
      const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !taken.has(name)));
      const { runSweep } = await import('../sweep/run-sweep.ts');
      await runSweep(path, flags, env);
    });
}
