import { update } from './state.ts';

/** The server has answered, and said no. */
export class Refused extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

const TOKEN_KEY = 'faircell-token';
const READ_PATIENCE_MS = 5000;
const CHANGE_PATIENCE_MS = 35_000;

export const hasToken = (): boolean => sessionStorage.getItem(TOKEN_KEY) !== null;

/** It is kept for this tab only, and is no cookie, so no other site can make the browser send it. */
export function keepToken(token: string): void {
  sessionStorage.setItem(TOKEN_KEY, token.trim().replace(/[^\x21-\x7e]/g, '?'));
}

/** Paths are relative, so that a proxy may put the page under any prefix. */
export async function call<Reply>(method: string, path: string, body?: object): Promise<Reply> {
  const response = await fetch(path, {
    method,
    headers: hasToken() ? { authorization: `Bearer ${sessionStorage.getItem(TOKEN_KEY)}` } : {},
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(method === 'GET' ? READ_PATIENCE_MS : CHANGE_PATIENCE_MS),
  });
  const reply = await response.json();
  if (!response.ok) throw new Refused(response.status, reply.error);
  return reply;
}

/** Runs a control, and shows why if it fails. */
export async function attempt(action: () => Promise<unknown>): Promise<void> {
  update({ problem: undefined });
  await action().catch((error: unknown) =>
    update({ problem: error instanceof Refused ? error.message : 'The dashboard does not answer.' }),
  );
}

export const addEvents = (...events: object[]): Promise<void> => attempt(() => call('POST', 'api/faults', events));

export const clearFault = (id: number): Promise<void> => attempt(() => call('DELETE', `api/faults?id=${id}`));
