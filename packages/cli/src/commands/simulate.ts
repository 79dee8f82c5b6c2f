import { glanceAt } from '@faircell/coordinator';
import {
  checkSimulationFits,
  experimentFlagsSchema,
  HeapTooSmallError,
  prepareExperiment,
  simulateInto,
  warningsAbout,
} from '@faircell/launcher';
import { createRunFolder, isPlugIn } from '@faircell/runs';
import type { Command } from 'commander';
import { checkFlags, examples } from '../flags.ts';
import { canStartOver, limitHeapGrowth, startOverWithHeap } from '../heap-control.ts';
import { interruption } from '../interrupt.ts';
import { addExperimentFlags, addOutputFlags, outputFlagsShape } from '../run-flags.ts';
import { Progress } from '../terminal/progress.ts';
import { presentResult } from '../terminal/summary.ts';

/** Beyond this, memory is dearer than the time that more collections of garbage take. */
const LARGE_HEAP_BYTES = 500_000_000;
/** V8 overshoots the growth that it is given, so this is less than the estimate of memory allows. */
const LARGE_HEAP_GROWTH = 1.1;

const flagsSchema = experimentFlagsSchema.extend(outputFlagsShape);

export function addSimulate(program: Command): void {
  const command = program
    .command('simulate')
    .description('run the same stations in virtual time, repeatably')
    .argument('[scenario]', "a YAML or JSON scenario, or a run's folder to repeat (default: a bundled scenario)");
  addExperimentFlags(addOutputFlags(command))
    .addHelpText(
      'after',
      examples(
        'faircell simulate --loss 90% --delay 1s --seed 7',
        'faircell simulate city.yaml --events outage.yaml --json',
        'faircell simulate runs/latest',
      ),
    )
    .action(async (path: string | undefined) => {
      const flags = checkFlags(flagsSchema, command);
      limitHeapGrowth(1.5);
      const experiment = await prepareExperiment(path, flags);
      try {
        if (checkSimulationFits(experiment, flags.memory) > LARGE_HEAP_BYTES) limitHeapGrowth(LARGE_HEAP_GROWTH);
      } catch (error) {
        if (!(error instanceof HeapTooSmallError) || !canStartOver([path, flags.events])) throw error;
        return startOverWithHeap(error.neededMb);
      }
      const folder = createRunFolder(flags.out);
      const progress = new Progress();
      for (const warning of warningsAbout(experiment)) progress.say(warning);
      const { result } = await simulateInto(experiment, {
        folder,
        memoryBytes: flags.memory,
        // A handler could not end a plug-in that hangs, so there Ctrl-C keeps its usual effect.
        signal: isPlugIn(experiment.settings.algorithm) ? undefined : interruption(),
        watch: ({ director, nowMs }) => progress.show(() => glanceAt(director, nowMs)),
      }).finally(() => progress.clear());
      await presentResult(result, folder, flags.json);
    });
}
