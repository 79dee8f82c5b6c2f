import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventsDocument, parseStoredEvents } from '@faircell/faults';
import {
  check,
  InputError,
  jsonPieces,
  loadScenario,
  makeFolder,
  type Result,
  type RunSeries,
  readDocument,
  storedScenario,
  writeWhole,
} from '@faircell/model';
import { DEFAULT_SETTINGS, type Experiment } from './experiment.ts';
import { logsFolder } from './folder-layout.ts';
import { createTimedFolder } from './latest.ts';
import { resultPieces } from './result-text.ts';
import { SERIES_FILES, seriesTexts } from './series-files.ts';
import { applySettings, settingsDocument } from './settings.ts';
import { settingsFileSchema } from './settings-schema.ts';

export const RUNS = 'runs';

/** Which release and which command made a run. */
export interface Origin {
  faircell: string;
  command: string;
}

/** An empty folder for a run: `out`, or a new one under `runs`. Nothing is ever overwritten. */
export function createRunFolder(out: string | undefined): string {
  const folder = out ?? createTimedFolder(RUNS);
  makeFolder(folder);
  if (
    readdirSync(folder).some((name) =>
      ['result.json', 'settings.json', 'scenario.json', 'events.json', ...SERIES_FILES, 'logs'].includes(name),
    )
  ) {
    throw new InputError(
      `--out: ${folder} already holds files of a run, which would be overwritten: choose another folder`,
    );
  }
  makeFolder(logsFolder(folder));
  return folder;
}

const pretty = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

function* asLine(pieces: Iterable<string>): Generator<string> {
  yield* pieces;
  yield '\n';
}

export function saveExperiment(folder: string, experiment: Experiment, origin: Origin): void {
  writeWhole(join(folder, 'scenario.json'), asLine(jsonPieces(storedScenario(experiment.scenario))));
  saveControls(folder, experiment, origin);
}

/** The parts of an experiment that can change while it runs. */
export function saveControls(folder: string, { events, settings }: Experiment, origin: Origin): void {
  writeWhole(join(folder, 'events.json'), pretty(eventsDocument(events)));
  writeWhole(join(folder, 'settings.json'), pretty({ version: 1, ...origin, ...settingsDocument(settings) }));
}

export function isRunFolder(path: string): boolean {
  return existsSync(join(path, 'settings.json')) && existsSync(join(path, 'scenario.json'));
}

export function loadExperiment(folder: string): Experiment {
  const scenario = loadScenario(join(folder, 'scenario.json'));
  const events = parseStoredEvents(readDocument(join(folder, 'events.json')), scenario);
  const written = check(settingsFileSchema, readDocument(join(folder, 'settings.json')));
  return { scenario, events, settings: applySettings(DEFAULT_SETTINGS, written) };
}

export function saveResult(folder: string, result: Result, series: RunSeries): void {
  for (const [name, text] of Object.entries(seriesTexts(series))) writeWhole(join(folder, name), text);
  writeWhole(join(folder, 'result.json'), asLine(resultPieces(result)));
}

/** Stations that are shut down before their coordinator must not cost a run its result. Call it before `saveResult`. */
export function keepResultBeforeOutage(folder: string, vanished: ReadonlySet<string>): void {
  const path = join(folder, 'result.json');
  if (vanished.size === 0 || !existsSync(path)) return;
  const text = readFileSync(path, 'utf8');
  const { converged, stations }: Result = JSON.parse(text);
  if (converged && !stations.some(({ id, state }) => vanished.has(id) && state === 'down'))
    writeWhole(join(folder, 'result-before-outage.json'), text);
}
