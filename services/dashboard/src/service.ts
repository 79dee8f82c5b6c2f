import type { Server } from 'node:http';
import { Bus, type NatsAddress, subjectsOf } from '@faircell/transport';
import { checkExposure, type Exposure } from './guard.ts';
import { readPageFiles } from './page-files.ts';
import { routesOf } from './routes.ts';
import { createSiteServer } from './server.ts';
import { Watcher } from './watcher.ts';

export interface DashboardOptions extends Exposure {
  nats: NatsAddress;
  name: string;
  /** Where the build has put the page. */
  pageFolder: string;
  say?(note: string): void;
}

export interface Dashboard {
  /** Not yet listening. It serves the page while NATS is away, too. */
  server: Server;
  /** Follows the testbed. Rejects if that fails, and resolves after `stop`. */
  watch(): Promise<void>;
  stop(): Promise<void>;
}

export function createDashboard(options: DashboardOptions): Dashboard {
  checkExposure(options);
  const watcher = new Watcher(subjectsOf(options.name));
  const server = createSiteServer({
    exposure: options,
    files: readPageFiles(options.pageFolder),
    routes: routesOf(watcher),
    isHealthy: () => watcher.bus?.connected ?? false,
  });
  const stopping = new AbortController();

  const watch = async (): Promise<void> => {
    const bus = await Bus.open(options.nats, { waitMs: Number.POSITIVE_INFINITY, onWait: options.say });
    bus.onConnection = (connected) => options.say?.(connected ? 'NATS is back' : 'lost NATS: waiting for it');
    watcher.bus = bus;
    await Promise.race([watcher.watch(stopping.signal), bus.done]).finally(() => bus.close());
  };
  const stop = async (): Promise<void> => {
    stopping.abort();
    server.close().closeAllConnections();
    await watcher.bus?.close();
  };
  return { server, watch, stop };
}
