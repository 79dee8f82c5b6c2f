import { loadPlugIn } from '@faircell/methods';
import { InputError, messageOf } from '@faircell/model';
import { Bus, type NatsAddress, NoAnswerError, subjectsOf } from '@faircell/transport';
import type { SyncReply } from '@faircell/wire';
import { Stations, type StationsOptions } from './stations.ts';
import { tuneEngineForOneStation } from './tune-engine.ts';

export interface StationServiceOptions extends Omit<StationsOptions, 'plugIn'> {
  nats: NatsAddress;
  name: string;
  plugInPath?: string;
  /** What there is to say before there is a log. */
  say?(note: string): void;
}

const WORKING_SYNC_MS = 500;
const RESTING_SYNC_MS = 1000;
const SYNC_TIMEOUT_MS = 4000;

/** Runs stations until something goes wrong. They need the coordinator for their assignments, and for nothing after that. */
export async function runStations({ nats, name, plugInPath, say, ...options }: StationServiceOptions): Promise<void> {
  const plugIn = plugInPath === undefined ? undefined : await loadPlugIn(plugInPath);
  const bus = await Bus.open(nats, { waitMs: Number.POSITIVE_INFINITY, onWait: say });
  if (options.ids.length === 1) tuneEngineForOneStation();
  const subjects = subjectsOf(name);

  let nudged = false;
  let endNap = (): void => {};
  const nudge = (): void => {
    nudged = true;
    endNap();
  };
  let onError = (_error: unknown): void => {};
  const failed = new Promise<never>((_, reject) => {
    onError = reject;
  });
  const stations: Stations = new Stations(
    { ...options, plugIn },
    { bus, subjects, onError, onSettled: () => stations.atRest && nudge() },
  );
  bus.subscribe(subjects.nudge, (fromNewCoordinator) => {
    if (fromNewCoordinator.length > 0) bus.abandonCalls();
    nudge();
  });
  bus.onConnection = (connected) => {
    for (const driver of stations.drivers.values()) {
      driver.log.note(
        'warn',
        stations.nowMs(),
        connected ? 'reconnected' : 'disconnected',
        connected ? 'NATS is back' : 'lost NATS: waiting for it',
      );
      driver.wake();
    }
    nudge();
  };

  let ended = false;
  const keepInSync = async (): Promise<void> => {
    await bus.flush();
    say?.('waiting for an assignment from the coordinator');
    while (!ended) {
      nudged = false;
      const { request, accept } = stations.prepareSync();
      const reply = await bus.call<SyncReply>(subjects.sync, request, SYNC_TIMEOUT_MS).catch(unlessNoAnswer);
      if (reply?.kind === 'refused') throw new InputError(reply.message);
      if (ended || (reply?.kind === 'run' && accept(reply)) || nudged) continue;
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, stations.atRest ? RESTING_SYNC_MS : WORKING_SYNC_MS);
        endNap = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
  };

  try {
    await Promise.race([keepInSync(), failed, bus.done]);
  } catch (error) {
    ended = true;
    const failure = { message: messageOf(error), badInput: error instanceof InputError };
    const { request } = stations.prepareSync();
    try {
      for (const { log } of stations.drivers.values()) log.note('error', stations.nowMs(), 'failed', failure.message);
    } catch {
      // The log itself may be what failed.
    }
    stations.stop();
    await bus.call(subjects.sync, { ...request, failure }, SYNC_TIMEOUT_MS).catch(unlessNoAnswer);
    throw error;
  } finally {
    nudge();
    await bus.close();
  }
}

function unlessNoAnswer(error: unknown): undefined {
  if (error instanceof NoAnswerError) return undefined;
  throw error;
}
