import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type Archive, type Attempt, type AttemptMemory, concludeRun } from '@faircell/coordinator';
import { eventsDocument } from '@faircell/faults';
import { type Outcome, type Result, storedScenario, writeWhole } from '@faircell/model';
import {
  digest,
  type Experiment,
  keepResultBeforeOutage,
  loadExperiment,
  type Origin,
  saveControls,
  saveExperiment,
  saveResult,
  settingsDocument,
} from '@faircell/runs';

export interface FolderOptions {
  experiment: Experiment;
  origin: Origin;
  /** The folder that holds runs' folders, and how to make the next one in it. */
  runs: string;
  nextFolder(): string;
  /** A folder in `runs` that holds the experiment already, and perhaps an attempt to resume. */
  folder?: string;
  /** An attempt has begun or been resumed, or its events have changed. */
  onPlan?(attempt: Attempt): void;
}

const MEMORY_FILE = 'coordinator.json';
/** A memory of another version is not resumed. */
const MEMORY_VERSION = 2;

/** Keeps each attempt in a run's folder. */
export class Folders implements Archive {
  /** The one that was saved last. */
  result: Result | undefined;
  /** A digest of the experiment that the coordinator was started with. */
  private readonly launch: string;
  private unusedFolder: string | undefined;

  constructor(private readonly options: FolderOptions) {
    const { scenario, events, settings } = options.experiment;
    this.unusedFolder = options.folder;
    // A folder that is handed over is ours whatever it holds by now.
    this.launch = options.folder
      ? ''
      : digest([storedScenario(scenario), eventsDocument(events), settingsDocument(settings)]);
  }

  create(experiment: Experiment): string {
    if (this.unusedFolder) return this.unusedFolder;
    const folder = this.options.nextFolder();
    saveExperiment(folder, experiment, this.options.origin);
    return folder;
  }

  load(folderName: string): ReturnType<Archive['load']> {
    const folder = join(this.options.runs, basename(folderName));
    let saved: AttemptMemory & { version?: number; launch?: string };
    try {
      saved = JSON.parse(readFileSync(join(folder, MEMORY_FILE), 'utf8'));
    } catch {
      return undefined;
    }
    if (saved.version !== MEMORY_VERSION || saved.launch !== this.launch) return undefined;
    return { folder, experiment: loadExperiment(folder), memory: saved };
  }

  savePlan(attempt: Attempt): void {
    this.unusedFolder = undefined;
    saveControls(attempt.folder, attempt.director.experiment, this.options.origin);
    this.saveMemory(attempt);
    this.options.onPlan?.(attempt);
  }

  saveResult(attempt: Attempt, outcome: Outcome): void {
    const { director, folder } = attempt;
    const { vanished, stations } = director.world;
    const { result, ...series } = concludeRun(director, outcome, attempt.nowMs());
    this.result = result;
    keepResultBeforeOutage(folder, new Set(Array.from(vanished, (station) => stations[station]!.id)));
    saveResult(folder, result, series);
    this.saveMemory(attempt);
  }

  saveMemory(attempt: Attempt): void {
    const saved = { version: MEMORY_VERSION, launch: this.launch, ...attempt.memory() };
    writeWhole(join(attempt.folder, MEMORY_FILE), JSON.stringify(saved));
  }
}
