import { createServer, type IncomingMessage, type Server } from 'node:http';
import { type Document, EnvironmentError, InputError, inlineDocument, messageOf } from '@faircell/model';
import { readBody } from './body.ts';
import { checkSender, checkToken, type Exposure } from './guard.ts';
import type { Content } from './page-files.ts';
import { Refusal } from './refusal.ts';
import type { Routes } from './routes.ts';

export interface Site {
  exposure: Exposure;
  files: Map<string, Content>;
  routes: Routes;
  isHealthy(): boolean;
}

/** With one answer to a connection at a time, these bound what stalled clients can make the server hold. */
const MOST_CONNECTIONS = 256;
const REQUEST_MS = 10_000;
const IDLE_MS = 40_000;

const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

const json = (value: unknown): Content => ({ type: 'application/json', body: `${JSON.stringify(value)}\n` });

export function createSiteServer(site: Site): Server {
  const timeouts = { headersTimeout: REQUEST_MS, requestTimeout: REQUEST_MS, connectionsCheckingInterval: 2000 };
  const server = createServer(timeouts, async (request, response) => {
    // Node gives a response no socket while an earlier one is unsent. No browser asks ahead like that.
    if (!response.socket) return void request.socket.destroy();
    const send = (status: number, { type, body }: Content, headers = {}): void =>
      void response.writeHead(status, { ...HEADERS, ...headers, 'content-type': type }).end(body);
    try {
      send(200, await answer(site, request));
    } catch (error) {
      const { status, message, headers } = refusalFor(error);
      send(status, json({ error: message }), headers);
    }
  });
  server.maxConnections = MOST_CONNECTIONS;
  return server.setTimeout(IDLE_MS);
}

async function answer({ exposure, files, routes, isHealthy }: Site, request: IncomingMessage): Promise<Content> {
  const [, path = '', search] = /^([^?]*)(.*)$/.exec(request.url ?? '') ?? [];
  const method = request.method === 'HEAD' ? 'GET' : request.method!;
  // Health checks come under any name, and learn nothing.
  if (path === '/healthz' && method === 'GET') {
    if (!isHealthy()) throw new Refusal(503, 'waiting for NATS');
    return { type: 'text/plain', body: 'ok\n' };
  }
  checkSender(request, exposure);
  // The page holds no data, and is where the token is typed.
  if (method === 'GET' && files.has(path)) return files.get(path)!;
  checkToken(request, exposure);
  const methods = routes.get(path);
  if (!methods) throw new Refusal(404, 'no such path');
  const handle = methods.get(method);
  const allow = [...methods.keys()].join(', ');
  if (!handle) throw new Refusal(405, `this path takes ${allow}`, { allow });
  return json(await handle(await inputOf(request, search)));
}

/** POST and PUT take a body, and the others a query. What is given in the wrong place is never just ignored. */
async function inputOf(request: IncomingMessage, search: string | undefined): Promise<Document> {
  const parameters = new URLSearchParams(search);
  const body = await readBody(request);
  if (request.method === 'POST' || request.method === 'PUT') {
    if (parameters.size > 0) throw new InputError(`${request.method} takes no query: put it in the body`);
    return body ?? inlineDocument({}, 'body');
  }
  if (body) throw new InputError(`${request.method} takes no body: put it in the query`);
  const query = Object.fromEntries(parameters);
  if (Object.keys(query).length < parameters.size) throw new InputError('query: a parameter is given twice');
  return inlineDocument(query, 'query');
}

function refusalFor(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof InputError) return new Refusal(400, error.message);
  if (error instanceof EnvironmentError) return new Refusal(503, error.message);
  console.error(error);
  return new Refusal(500, messageOf(error));
}
