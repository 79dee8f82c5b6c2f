import { randomBytes } from 'node:crypto';
import { basename, dirname, join, resolve } from 'node:path';
import type { Glance } from '@faircell/coordinator';
import type { ChildNews, ChildOptions } from '@faircell/coordinator-service';
import { withJoiners } from '@faircell/faults';
import { EnvironmentError, InputError, type Result } from '@faircell/model';
import { createRunFolder, type Experiment, isPlugIn, neighboursTogether, saveExperiment } from '@faircell/runs';
import type { NatsAddress } from '@faircell/transport';
import { startReaper } from '@faircell/transport/local-server';
import { checkProcessesFit } from '../memory/fit.ts';
import { VERSION } from '../version.ts';
import { startChild } from './children.ts';
import { Fleet } from './fleet.ts';
import { register } from './registry.ts';
import { provideServer } from './server.ts';
import { superviseCoordinator } from './supervise.ts';

export interface LaunchOptions {
  out?: string;
  nats?: NatsAddress;
  name?: string;
  stationsPerProcess?: number;
  /** Stands in for the free memory that the system reports. */
  memoryBytes?: number;
  /** Ends the run, with its result so far. */
  signal?: AbortSignal;
  /** Keeps the testbed up after each result, until the signal. */
  stayUp?: boolean;
  /** Starts something beside the testbed, and gives the way to stop it. */
  alongside?(nats: NatsAddress, name: string): Promise<() => Promise<void>>;
  say?(note: string): void;
  onGlance?(glance: Glance): void;
}

const STOP_PATIENCE_MS = 15_000;

/** Runs an experiment as real processes, and leaves none behind. There is no result if it is ended before it began. */
export async function launch(
  experiment: Experiment,
  options: LaunchOptions = {},
): Promise<{ result?: Result; folder: string }> {
  const { stationsPerProcess = 1, name = `run-${randomBytes(4).toString('hex')}`, say = () => {}, signal } = options;
  const { coordinatorHeapMb, stationsHeapMb } = checkProcessesFit(experiment, stationsPerProcess, options.memoryBytes);
  const scenario = withJoiners(experiment.scenario, experiment.events);
  const groups = neighboursTogether(scenario, Math.ceil(scenario.stations.length / stationsPerProcess));

  let finish = (_result?: Result): void => {};
  let fail = (_error: unknown): void => {};
  const finished = new Promise<Result | undefined>((resolve, reject) => {
    [finish, fail] = [resolve, reject];
  });
  finished.catch(() => {});
  const reaper = startReaper();
  const cleanUps: (() => unknown)[] = [];
  let stopServer = async (): Promise<void> => {};
  try {
    const server = await provideServer(options.nats, { reaper, say, fail });
    stopServer = server.stop;
    const nats = server.address;
    if (options.alongside) cleanUps.push(await options.alongside(nats, name));
    let folder = createRunFolder(options.out);
    const origin = { faircell: VERSION, command: 'run' };
    saveExperiment(folder, experiment, origin);
    if (signal?.aborted) return { folder };
    cleanUps.push(register(name, nats));

    const signalled = stationsPerProcess === 1 && process.platform !== 'win32';
    const out = options.out === undefined ? undefined : resolve(options.out);
    const hear = (news: ChildNews): void => {
      if (news.kind === 'plan') {
        if (news.folder !== resolve(folder)) folder = join(dirname(folder), basename(news.folder));
        fleet.follow(news);
      } else if (news.kind === 'glance') options.onGlance?.(news.glance);
      else if (news.kind === 'failure') fail(new (news.badInput ? InputError : EnvironmentError)(news.message));
      else if (news.kind === 'result' && options.stayUp) say(news.result.message);
      else finish(news.result);
    };
    const coordinator = superviseCoordinator(
      () => {
        const childOptions: ChildOptions = { nats, name, folder: resolve(folder), out, origin, signalled };
        return startChild('coordinator', [], childOptions, { reaper, heapMb: coordinatorHeapMb });
      },
      { hear, say, fail },
    );
    cleanUps.push(coordinator.kill);

    say(
      `Starting ${scenario.stations.length} stations in ${groups.length} processes, on NATS at ${nats.servers.join(', ')}.`,
    );
    const { algorithm } = experiment.settings;
    const station = {
      nats,
      name,
      runs: dirname(resolve(folder)),
      plugInPath: isPlugIn(algorithm) ? algorithm : undefined,
    };
    const fleet = new Fleet(groups, { station, signalled, reaper, heapMb: stationsHeapMb, say, fail });
    cleanUps.push(() => fleet.stop());

    const interrupt = (): void => {
      coordinator.askToStop();
      setTimeout(finish, STOP_PATIENCE_MS).unref();
    };
    signal?.addEventListener('abort', interrupt);
    cleanUps.push(() => signal?.removeEventListener('abort', interrupt));
    const result = await finished;
    return { result, folder };
  } finally {
    // The server goes last, or the stations' logs would end with a warning that they lost it.
    await Promise.all(cleanUps.reverse().map((cleanUp) => cleanUp())).finally(stopServer);
    reaper.release();
  }
}
