import { once } from 'node:events';
import type { CoordinatorService } from '@faircell/coordinator-service';
import {
  experimentFlagsSchema,
  natsFlagsShape,
  prepareExperiment,
  serviceAddress,
  VERSION,
  warningsAbout,
} from '@faircell/launcher';
import { field, makeFolder } from '@faircell/model';
import { createTimedFolder, RUNS } from '@faircell/runs';
import { DEFAULT_NAME } from '@faircell/wire';
import type { Command } from 'commander';
import { checkFlags, envOption, examples } from '../flags.ts';
import { interruption } from '../interrupt.ts';
import { listen, portField } from '../listen.ts';
import { addNatsFlags } from '../nats-flags.ts';
import { addExperimentFlags } from '../run-flags.ts';
import { print } from '../terminal/output.ts';
import { summaryOf } from '../terminal/summary.ts';
import { printable } from '../terminal/text.ts';

const flagsSchema = experimentFlagsSchema.extend({
  ...natsFlagsShape,
  runs: field.text.default(RUNS),
  metricsPort: portField.optional(),
  metricsHost: field.id.default('127.0.0.1'),
});

export function addCoordinator(program: Command): void {
  const command = program
    .command('coordinator')
    .description(
      'the coordinator service: give the stations their assignments, and collect their metrics until stopped',
    )
    .argument('[scenario]', 'a YAML or JSON scenario (default: a bundled one)')
    .addOption(envOption('--runs <folder>', "where to make each run's folder (default runs)"))
    .addOption(envOption('--metrics-port <port>', "serve Prometheus's /metrics and /healthz here; 0 picks a free port"))
    .addOption(envOption('--metrics-host <address>', 'the address to serve them on (default 127.0.0.1)'));
  addNatsFlags(addExperimentFlags(command))
    .addHelpText(
      'after',
      examples(
        'faircell coordinator city.yaml --nats nats://127.0.0.1:4222 --loss 10%',
        'faircell coordinator --metrics-port 9464',
      ),
    )
    .action(async (path: string | undefined) => {
      const flags = checkFlags(flagsSchema, command);
      const experiment = await prepareExperiment(path, flags);
      makeFolder(flags.runs);
      const { createMetricsServer, startCoordinator } = await import('@faircell/coordinator-service');
      const say = (note: string): void => console.error(printable(note));
      for (const warning of warningsAbout(experiment)) say(warning);
      let service: CoordinatorService | undefined;
      if (flags.metricsPort !== undefined) {
        // It listens first, so that a port in use is found before any station is started.
        const server = createMetricsServer(() => service);
        const address = await listen(server, flags.metricsHost, flags.metricsPort);
        // On every interface, as in a container, there is no one address to give.
        say(
          address.includes('//0.0.0.0')
            ? `serving metrics on port ${new URL(address).port}`
            : `metrics are at ${address}/metrics`,
        );
      }
      service = await startCoordinator({
        experiment,
        origin: { faircell: VERSION, command: 'coordinator' },
        nats: serviceAddress(flags),
        name: flags.name ?? DEFAULT_NAME,
        runs: flags.runs,
        nextFolder: () => createTimedFolder(flags.runs),
        signalled: false,
        say,
        onResult: (result, folder) => print(`\n${summaryOf(result)}\nThe result is in ${printable(folder)}\n`),
        onFailure: ({ message }) => say(`a station has ended: ${message}`),
      });
      if (!service.coordinator.attempt) say(`waiting for ${experiment.scenario.stations.length} stations`);
      await Promise.race([service.done, once(interruption(), 'abort')]).finally(service.stop);
      service.conclude();
    });
}
