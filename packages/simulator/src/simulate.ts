import { setImmediate } from 'node:timers/promises';
import { concludeRun, type Director } from '@faircell/coordinator';
import { loadAlgorithm } from '@faircell/methods';
import type { Outcome, Result, RunSeries } from '@faircell/model';
import type { Experiment } from '@faircell/runs';
import { type Host, StationLog } from '@faircell/station';
import type { ControlFaults } from './control-faults.ts';
import { LogFiles } from './log-files.ts';
import { Looks } from './looks.ts';
import { VirtualTestbed } from './virtual-testbed.ts';

export interface SimulationOptions {
  /** A run's folder, to write the stations' logs into. */
  folder?: string;
  /** Ends the simulation early, with its partial result. */
  signal?: AbortSignal;
  /** Called each time the coordinator has judged. `nowMs` is the run's clock. */
  watch?(view: { director: Director; readonly hosts: Host[]; nowMs: number }): void;
  /** For tests of the protocol. */
  controlFaults?: ControlFaults;
}

/** Real time between chances for the process to handle a signal. */
const BREATH_MS = 50;

/** Runs an experiment in virtual time. The same experiment gives the same result and the same logs. */
export async function simulate(
  experiment: Experiment,
  { folder, signal, watch, controlFaults }: SimulationOptions = {},
): Promise<{ result: Result } & RunSeries> {
  const settings = { ...experiment.settings, logLevel: folder ? experiment.settings.logLevel : 'silent' };
  const algorithm = await loadAlgorithm(settings.algorithm);
  const logFiles = new LogFiles(folder ?? '');
  const logOf = (id: string): StationLog =>
    new StationLog(id, { real: false, write: (line) => logFiles.write(id, line) });
  const looks = new Looks();
  const breathe = breather();
  try {
    const testbed = new VirtualTestbed(
      { ...experiment, settings },
      (id) => ({ algorithm, log: logOf(id) }),
      controlFaults,
    );
    for (;;) {
      testbed.runUntil(looks.planNext(testbed.nowMs, testbed.coordinator?.attempt));
      const attempt = testbed.coordinator?.attempt;
      if (!attempt) continue;
      const { director } = attempt;
      const nowMs = attempt.nowMs();
      watch?.({
        director,
        nowMs,
        get hosts() {
          return testbed.hosts();
        },
      });
      let outcome: Outcome = testbed.nowMs < (controlFaults?.healedAtMs ?? 0) ? 'running' : director.verdict.outcome;
      await breathe();
      if (outcome === 'running' && signal?.aborted) outcome = 'interrupted';
      if (outcome === 'running') continue;
      testbed.finish(nowMs);
      return concludeRun(director, outcome, nowMs);
    }
  } finally {
    logFiles.flush();
  }
}

/** Gives a function that now and then lets the process handle a signal. */
function breather(): () => Promise<void> {
  let breathedAtMs = performance.now();
  return async () => {
    if (performance.now() - breathedAtMs < BREATH_MS) return;
    await setImmediate();
    breathedAtMs = performance.now();
  };
}
