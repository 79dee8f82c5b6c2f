import { check, type Document, field } from '@faircell/model';
import { settingsShape } from '@faircell/runs';
import type { Status } from '@faircell/wire';
import type { Watcher } from './watcher.ts';

/** What each path answers to each method, as data for JSON. */
export type Routes = Map<string, Map<string, (input: Document) => unknown>>;

const paceBody = field.section({ pace: field.durationMs });
const restartBody = field.section({ algorithm: settingsShape.algorithm, onLoss: settingsShape.onLoss });
const clearQuery = field.section({ id: field.count.optional() });
const frameQuery = field.section({ span: field.durationMs.default(Number.POSITIVE_INFINITY) });
const stationQuery = field.section({ station: field.text });

/** /api is for scripts, and stays as it is. /view is the page's own. */
export function routesOf(watcher: Watcher): Routes {
  const { control } = watcher;
  const routes: Record<string, Record<string, (input: Document) => unknown>> = {
    '/api/status': { GET: async () => publicPart(await control('status', {})) },
    '/api/events': { GET: () => control('events', {}) },
    '/api/faults': {
      GET: async () => {
        const status = await control('status', {});
        return { faults: status.phase === 'running' ? status.faults : [] };
      },
      POST: async ({ value }) => {
        const events = Object.hasOwn(Object(value), 'kind') ? [value] : value;
        return { faults: await control('add', { events }) };
      },
      DELETE: async (query) => {
        const { id } = check(clearQuery, query);
        return { faults: await control('clear', { ids: id === undefined ? undefined : [id] }) };
      },
    },
    '/api/pace': {
      PUT: async (body) => publicPart(await control('pace', { pace: `${check(paceBody, body).pace}ms` })),
    },
    '/api/restart': { POST: async (body) => publicPart(await control('restart', check(restartBody, body))) },
    '/view/frame': { GET: (query) => watcher.frame(check(frameQuery, query).span) },
    '/view/network': { GET: () => ({ ...watcher.network, revision: watcher.revision }) },
    '/view/regions': { GET: (query) => control('regions', check(stationQuery, query)) },
    '/view/station': { GET: async (query) => (await watcher.inspect(check(stationQuery, query).station)) ?? null },
  };
  return new Map(Object.entries(routes).map(([path, methods]) => [path, new Map(Object.entries(methods))]));
}

function publicPart(status: Status): object {
  if (status.phase === 'waiting') return status;
  const { phase, elapsedMs, onLoss, paceMs, faults } = status;
  // A brief result has an empty routing, which a script could take for the real one.
  return { phase, elapsedMs, onLoss, paceMs, faults, result: { ...status.result, routing: undefined } };
}
