import { loadPlugIn } from '@faircell/methods';
import { Bus, type NatsAddress, subjectsOf } from '@faircell/transport';
import { Stations, type StationsOptions } from './stations.ts';
import { tuneEngineForOneStation } from './tune-engine.ts';

export interface StationServiceOptions extends Omit<StationsOptions, 'plugIn'> {
  nats: NatsAddress;
  name: string;
  plugInPath?: string;
  /** What there is to say before there is a log. */
  say?(note: string): void;
}

/** Runs stations until something goes wrong. */
export async function runStations({ nats, name, plugInPath, say, ...options }: StationServiceOptions): Promise<void> {
  const plugIn = plugInPath === undefined ? undefined : await loadPlugIn(plugInPath);
  const bus = await Bus.open(nats, { waitMs: Number.POSITIVE_INFINITY, onWait: say });
  if (options.ids.length === 1) tuneEngineForOneStation();

  let onError = (_error: unknown): void => {};
  const failed = new Promise<never>((_, reject) => {
    onError = reject;
  });
  const stations = new Stations({ ...options, plugIn }, bus, subjectsOf(name), onError);
  process.once('exit', () => stations.finish());
  try {
    say?.('waiting for an assignment from the coordinator');
    // The server must have the subscriptions before any neighbour can be told to start.
    await bus.flush();
    stations.sync();
    await Promise.race([failed, bus.done]);
  } catch (error) {
    await stations.fail(error);
    throw error;
  } finally {
    stations.stop();
    await bus.close();
  }
}
