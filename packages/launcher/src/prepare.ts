import { fileURLToPath } from 'node:url';
import { overrides, parseEvents, type TimedEvent } from '@faircell/faults';
import { loadPlugIn } from '@faircell/methods';
import { type Document, InputError, inlineDocument, loadScenario, readDocument, type Scenario } from '@faircell/model';
import {
  applySettings,
  DEFAULT_SETTINGS,
  type Experiment,
  isPlugIn,
  isRunFolder,
  loadExperiment,
  settingsShape,
  withTextbookDefaults,
} from '@faircell/runs';
import { z } from 'zod';
import { faultFlagsShape, inlineEvents, linkFaultsOf } from './fault-options.ts';

export const experimentFlagsSchema = z.object({ ...settingsShape, ...faultFlagsShape });
export type ExperimentFlags = z.output<typeof experimentFlagsSchema>;

/** The build puts it beside the bundles. */
export const BUNDLED_SCENARIO = fileURLToPath(new URL('testbed.yaml', import.meta.url));

/** The experiment that a scenario file and the flags describe. A run's folder stands for that run, to be repeated. */
export async function prepareExperiment(path: string | undefined, flags: ExperimentFlags): Promise<Experiment> {
  if (path === undefined || !isRunFolder(path)) return experimentOn(loadScenario(path ?? BUNDLED_SCENARIO), flags);
  const { scenario, ...earlier } = loadExperiment(path);
  if (isPlugIn(earlier.settings.algorithm) && flags.algorithm === undefined) {
    throw new InputError(
      `${path} ran the plug-in ${earlier.settings.algorithm}, and files never load code: name it with --algorithm`,
    );
  }
  return experimentOn(scenario, flags, earlier);
}

export async function experimentOn(
  scenario: Scenario,
  flags: ExperimentFlags,
  earlier: Omit<Experiment, 'scenario'> = { events: [], settings: DEFAULT_SETTINGS },
): Promise<Experiment> {
  const settings = applySettings(earlier.settings, flags);
  const misplaced = (['rho', 'alpha', 'epsilon'] as const).find((name) => flags[name] !== undefined);
  if (misplaced && settings.algorithm !== 'textbook')
    throw new InputError(`--${misplaced} is for --algorithm textbook only`);
  if (isPlugIn(settings.algorithm)) {
    const { onLoss = settings.onLoss } = await loadPlugIn(settings.algorithm);
    if ((flags.onLoss ?? onLoss) !== onLoss)
      throw new InputError(`--on-loss: ${settings.algorithm} works only with ${onLoss}`);
    settings.onLoss = onLoss;
  }

  const flagged = parseEvents(inlineDocument(linkFaultsOf(flags), 'the fault flags'), scenario);
  const events: TimedEvent[] = [
    ...earlier.events.filter((event) => !flagged.some((flag) => overrides(flag, event))),
    ...flagged,
  ];
  const documents: Document[] = [
    ...(flags.events === undefined ? [] : [readDocument(flags.events)]),
    inlineDocument(inlineEvents(flags), '--event'),
  ];
  for (const document of documents) for (const event of parseEvents(document, scenario, events)) events.push(event);
  return { scenario, events, settings: withTextbookDefaults(settings, scenario) };
}
