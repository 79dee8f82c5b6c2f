import { createServer, type Server } from 'node:http';
import { Registry } from 'prom-client';
import { metricsOf } from './metrics.ts';
import type { CoordinatorService } from './service.ts';

const MOST_CONNECTIONS = 64;
const IDLE_MS = 30_000;

/** Answers /metrics and /healthz. There is no service until NATS has first been reached. */
export function createMetricsServer(currentService: () => CoordinatorService | undefined): Server {
  const server = createServer(async ({ method, url = '' }, response) => {
    const answer = (status: number, body: string, type = 'text/plain; charset=utf-8'): void =>
      void response.writeHead(status, { 'content-type': type }).end(body);
    const service = currentService();
    const connected = service?.isConnected() ?? false;
    const [path] = url.split('?');
    if (path !== '/metrics' && path !== '/healthz') answer(404, 'there are only /metrics and /healthz\n');
    else if (method !== 'GET' && method !== 'HEAD') answer(405, 'only GET is allowed\n');
    else if (path === '/healthz') answer(connected ? 200 : 503, connected ? 'ok\n' : 'waiting for NATS\n');
    else answer(200, await metricsOf(connected, service?.status()), Registry.PROMETHEUS_CONTENT_TYPE);
  });
  server.maxConnections = MOST_CONNECTIONS;
  return server.setTimeout(IDLE_MS);
}
