import { field } from '@faircell/model';
import type { Command } from 'commander';
import { ExitCode } from '../exit-code.ts';
import { prepareExperiment } from '../experiment/prepare.ts';
import {
  addExperimentFlags,
  addOutputFlags,
  experimentFlagsSchema,
  outputFlagsShape,
} from '../experiment/run-flags.ts';
import { checkFlags, envOption, examples } from '../flags.ts';
import { interruption } from '../interrupt.ts';
import { addNatsFlags, givenAddress, natsFlagsShape } from '../nats-flags.ts';
import { Progress } from '../terminal/progress.ts';
import { presentResult } from '../terminal/summary.ts';

const flagsSchema = experimentFlagsSchema.extend({
  ...outputFlagsShape,
  ...natsFlagsShape,
  stationsPerProcess: field.count.optional(),
});

export function addRun(program: Command): void {
  const command = program
    .command('run')
    .description('run one process per station, over real NATS')
    .argument('[scenario]', "a YAML or JSON scenario, or a run's folder to repeat (default: a bundled scenario)");
  addNatsFlags(addExperimentFlags(addOutputFlags(command)))
    .addOption(envOption('--stations-per-process <count>', 'host several stations in each process (default 1)'))
    .addHelpText(
      'after',
      examples(
        'faircell run',
        'faircell run city.yaml --loss 30% --delay 50ms',
        'faircell run --algorithm admm --event "{kind: crash, station: cbs-03, at: 1s, for: 5s}"',
      ),
    )
    .action(async (path: string | undefined) => {
      const flags = checkFlags(flagsSchema, command);
      const nats = givenAddress(flags);
      const experiment = await prepareExperiment(path, flags);
      const { launch } = await import('../launch/launch.ts');
      const progress = new Progress();
      const { result, folder } = await launch(experiment, {
        out: flags.out,
        nats,
        name: flags.name,
        stationsPerProcess: flags.stationsPerProcess,
        signal: interruption(),
        say: progress.say,
        onGlance: (glance) => progress.show(() => glance),
      }).finally(() => progress.clear());
      if (result) return presentResult(result, folder, flags.json);
      progress.say('Interrupted before the stations were seeded, so there is no result.');
      process.exitCode = ExitCode.notConverged;
    });
}
