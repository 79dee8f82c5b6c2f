import type { Archive, Attempt } from '@faircell/coordinator';
import type { Experiment } from '@faircell/runs';

const FOLDER = 'simulation';

/** Stands in for the disk. It keeps an attempt's memory as text, so a new coordinator shares no object with the last. */
export class MemoryArchive implements Archive {
  private saved: { experiment: Experiment; memory: string } | undefined;

  /** Where no coordinator ever restarts, nothing has to be kept. */
  constructor(private readonly isNeeded: boolean) {}

  create(): string {
    return FOLDER;
  }

  load(): ReturnType<Archive['load']> {
    return this.saved && { folder: FOLDER, experiment: this.saved.experiment, memory: JSON.parse(this.saved.memory) };
  }

  savePlan(attempt: Attempt): void {
    this.saveMemory(attempt);
  }

  saveResult(attempt: Attempt): void {
    this.saveMemory(attempt);
  }

  saveMemory(attempt: Attempt): void {
    if (this.isNeeded)
      this.saved = { experiment: attempt.director.experiment, memory: JSON.stringify(attempt.memory()) };
  }
}
