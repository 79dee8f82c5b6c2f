import { fileURLToPath } from 'node:url';
import { overrides, parseEvents, recurringUpTo, type TimedEvent } from '@faircell/faults';
import type { Params } from '@faircell/methods';
import { type Document, InputError, inlineDocument, loadScenario, readDocument, type Scenario } from '@faircell/model';
import {
  DEFAULT_SETTINGS,
  type Experiment,
  isPlugIn,
  isRunFolder,
  loadExperiment,
  parseParams,
  resolveLatest,
  type Settings,
  settingsShape,
  withTextbookDefaults,
} from '@faircell/runs';
import { z } from 'zod';
import { faultFlagsShape, inlineEvents, linkFaultsOf } from './fault-options.ts';
import { settingsFor } from './method-settings.ts';

const { params: _params, ...settingFlagsShape } = settingsShape;

export const experimentFlagsSchema = z.object({
  ...settingFlagsShape,
  /** Each is `NAME=VALUE`. */
  param: z.array(z.string()).optional(),
  ...faultFlagsShape,
});
export type ExperimentFlags = z.output<typeof experimentFlagsSchema>;

/** The flags, and what the library's options give as data. */
export type Choices = ExperimentFlags & { params?: Params; eventList?: unknown[] };

/** While demand moves the stations never rest, and with no pace they would run as fast as the machine allows. */
const PACE_WITH_FRAMES_MS = 100;

/** The build puts it beside the bundles. */
export const BUNDLED_SCENARIO = fileURLToPath(new URL('testbed.yaml', import.meta.url));

/** The experiment that a scenario file and the flags describe. A run's folder stands for that run, to be repeated. */
export async function prepareExperiment(given: string | undefined, choices: Choices): Promise<Experiment> {
  const path = resolveLatest(given ?? BUNDLED_SCENARIO);
  if (!isRunFolder(path)) return experimentOn(loadScenario(path), choices);
  const { scenario, ...earlier } = loadExperiment(path);
  if (isPlugIn(earlier.settings.algorithm) && choices.algorithm === undefined) {
    throw new InputError(
      `${path} ran the plug-in ${earlier.settings.algorithm}, and files never load code: name it with --algorithm`,
    );
  }
  return experimentOn(scenario, choices, earlier);
}

export async function experimentOn(
  scenario: Scenario,
  choices: Choices,
  earlier: Omit<Experiment, 'scenario'> = { events: [], settings: defaultsFor(scenario) },
): Promise<Experiment> {
  const params = { ...choices.params, ...parseParams(choices.param ?? []) };
  const settings = await settingsFor(earlier.settings, { ...choices, params });
  const events = recurringUpTo(eventsFor(scenario, choices, earlier.events), plannedEndMs(scenario, settings));
  return { scenario, events, settings: withTextbookDefaults(settings, scenario) };
}

function defaultsFor({ frames }: Scenario): Settings {
  return frames.length > 0 ? { ...DEFAULT_SETTINGS, paceMs: PACE_WITH_FRAMES_MS } : DEFAULT_SETTINGS;
}

/** When the last frame is played or the time runs out, whichever comes first. A run may have neither. */
function plannedEndMs({ frames }: Scenario, { speed, timeoutMs }: Settings): number | undefined {
  const lastFrame = frames.at(-1);
  return lastFrame ? Math.min(lastFrame.atMs / speed, timeoutMs ?? Number.POSITIVE_INFINITY) : timeoutMs;
}

/** A fault flag replaces an earlier fault of its kind, and all other events are added to the earlier ones. */
function eventsFor(scenario: Scenario, choices: Choices, earlier: readonly TimedEvent[]): TimedEvent[] {
  const flagged = parseEvents(inlineDocument(linkFaultsOf(choices), 'the fault flags'), scenario);
  const events = [...earlier.filter((event) => !flagged.some((flag) => overrides(flag, event))), ...flagged];
  const documents: Document[] = [
    ...(choices.events === undefined ? [] : [readDocument(choices.events)]),
    inlineDocument(inlineEvents(choices), '--event'),
    inlineDocument(choices.eventList ?? [], 'options: events'),
  ];
  for (const document of documents)
    for (const event of parseEvents(document, scenario, events, 'misspelt')) events.push(event);
  return events;
}
