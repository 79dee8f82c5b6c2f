import { setImmediate } from 'node:timers/promises';
import { Director, resultOf } from '@faircell/coordinator';
import { loadAlgorithm } from '@faircell/methods';
import type { Result, TraceRow } from '@faircell/model';
import { type Experiment, withTextbookDefaults } from '@faircell/runs';
import { Host, StationLog } from '@faircell/station';
import { type Assignment, appendSample } from '@faircell/wire';
import { LogFiles } from './log-files.ts';
import { type Node, VirtualNetwork } from './virtual-network.ts';

export interface SimulationOptions {
  /** A run's folder, to write the stations' logs into. */
  folder?: string;
  /** Ends the simulation early, with its partial result. */
  signal?: AbortSignal;
  /** Called each time the reports have been collected. */
  watch?(view: { director: Director; hosts: Host[]; nowMs: number }): void;
}

/** Reports are collected this often at first, and more rarely as a run gets long. */
const COLLECT_MS = 20;
const COLLECT_SHARE = 1 / 50;
const LAST_LOOK_MS = 0.5;
/** Real time between chances for the process to handle a signal. */
const BREATH_MS = 50;

/** Runs an experiment in virtual time. The same experiment gives the same result and the same logs. */
export async function simulate(
  { scenario, events, settings: given }: Experiment,
  { folder, signal, watch }: SimulationOptions = {},
): Promise<{ result: Result; trace: TraceRow[] }> {
  const settings = withTextbookDefaults({ ...given, logLevel: folder ? given.logLevel : 'silent' }, scenario);
  const algorithm = await loadAlgorithm(settings.algorithm);
  const director = new Director({ scenario, events, settings }, { attempt: 1, signalled: false });
  const network = new VirtualNetwork();
  const logFiles = new LogFiles(folder ?? '');

  const stations = director.assignments.map((assignment: Assignment) => {
    const { id } = assignment.topology;
    const samples: number[] = [];
    const log = new StationLog(id, { real: false, write: (line) => logFiles.write(id, line) });
    const host = new Host(
      assignment,
      { algorithm, transmit: network.transmit, log, sample: (sample) => appendSample(samples, sample) },
      0,
    );
    const node: Node = { host, wakeAtMs: Number.POSITIVE_INFINITY };
    network.nodes.set(id, node);
    network.wake(node, 0);
    return { node, host, samples };
  });
  const hosts = stations.map(({ host }) => host);

  let outcome: Result['outcome'] = 'running';
  let breathedAtMs = performance.now();
  try {
    while (outcome === 'running') {
      const intervalMs = Math.max(COLLECT_MS, Math.floor(network.nowMs * COLLECT_SHARE));
      // A last look just before an event notes what had settled by then.
      const beforeChangeMs = director.nextChangeMs - LAST_LOOK_MS;
      const changeMs = beforeChangeMs > network.nowMs ? beforeChangeMs : director.nextChangeMs;
      const nowMs = Math.min(network.nowMs + intervalMs, changeMs, settings.timeoutMs ?? Number.POSITIVE_INFINITY);
      network.runUntil(nowMs);
      if (director.advance(nowMs)) {
        stations.forEach(({ node, host }, index) => {
          if (host.assignment.revision !== director.assignments[index]!.revision)
            host.assign(director.assignments[index]!, nowMs);
          network.wake(node, nowMs);
        });
      }
      for (const { host, samples } of stations) {
        director.take({ ...host.report(nowMs), instance: '', samples: samples.splice(0) }, nowMs);
      }
      // No report is late here, so the samples need not be kept waiting.
      director.observer.trace.foldUpTo(nowMs);
      outcome = director.judge(nowMs);
      watch?.({ director, hosts, nowMs });
      if (performance.now() - breathedAtMs < BREATH_MS) continue;
      await setImmediate();
      breathedAtMs = performance.now();
      if (signal?.aborted && outcome === 'running') outcome = 'interrupted';
    }
  } finally {
    logFiles.flush();
  }
  return { result: resultOf(director, outcome, network.nowMs), trace: director.observer.trace.finish() };
}
