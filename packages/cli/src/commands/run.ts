import {
  experimentFlagsSchema,
  givenAddress,
  launch,
  natsFlagsShape,
  prepareExperiment,
  warningsAbout,
} from '@faircell/launcher';
import { field, messageOf } from '@faircell/model';
import type { Command } from 'commander';
import { ExitCode } from '../exit-code.ts';
import { checkFlags, envOption, examples } from '../flags.ts';
import { interruption } from '../interrupt.ts';
import { portField } from '../listen.ts';
import { addNatsFlags } from '../nats-flags.ts';
import { openDashboard } from '../open-dashboard.ts';
import { addExperimentFlags, addOutputFlags, outputFlagsShape } from '../run-flags.ts';
import { Progress } from '../terminal/progress.ts';
import { presentResult } from '../terminal/summary.ts';

/** Unpaced, a run is over before anybody has seen it. */
const WATCHABLE_PACE_MS = 100;

const flagsSchema = experimentFlagsSchema.extend({
  ...outputFlagsShape,
  ...natsFlagsShape,
  stationsPerProcess: field.count.optional(),
  dashboard: portField.optional(),
});

export function addRun(program: Command): void {
  const command = program
    .command('run')
    .description('run one process per station, over real NATS')
    .argument('[scenario]', "a YAML or JSON scenario, or a run's folder to repeat (default: a bundled scenario)");
  addNatsFlags(addExperimentFlags(addOutputFlags(command)))
    .addOption(envOption('--stations-per-process <count>', 'host several stations in each process (default 1)'))
    .addOption(
      envOption(
        '--dashboard <port>',
        'serve the live page on 127.0.0.1 until stopped, paced at 100ms; 0 picks a free port',
      ),
    )
    .addHelpText(
      'after',
      examples(
        'faircell run',
        'faircell run --dashboard 8080',
        'faircell run city.yaml --loss 30% --delay 50ms',
        'faircell run --algorithm admm --event "{kind: crash, station: cbs-03, at: 1s, for: 5s}"',
      ),
    )
    .action(async (path: string | undefined) => {
      const flags = checkFlags(flagsSchema, command);
      const nats = givenAddress(flags);
      const experiment = await prepareExperiment(path, flags);
      const port = flags.dashboard;
      if (port !== undefined && flags.pace === undefined) experiment.settings.paceMs ||= WATCHABLE_PACE_MS;
      const progress = new Progress();
      for (const warning of warningsAbout(experiment)) progress.say(warning);
      const { result, folder } = await launch(experiment, {
        out: flags.out,
        nats,
        name: flags.name,
        stationsPerProcess: flags.stationsPerProcess,
        memoryBytes: flags.memory,
        signal: interruption(),
        say: progress.say,
        ...(port === undefined
          ? { onGlance: (glance) => progress.show(() => glance) }
          : {
              stayUp: true,
              alongside: async (nats, name) => {
                const { address, done, stop } = await openDashboard({ nats, name, host: '127.0.0.1', port });
                done.catch((error: unknown) => progress.say(`The dashboard has failed: ${messageOf(error)}`));
                progress.say(`The dashboard is at ${address} until you press Ctrl-C.`);
                return stop;
              },
            }),
      }).finally(() => progress.clear());
      if (result) return presentResult(result, folder, flags.json);
      progress.say('Interrupted before the stations had begun, so there is no result.');
      process.exitCode = ExitCode.notConverged;
    });
}
