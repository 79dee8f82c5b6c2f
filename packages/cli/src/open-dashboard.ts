import { hostname } from 'node:os';
import { fileURLToPath } from 'node:url';
import type { DashboardOptions } from '@faircell/dashboard';
import { listen } from './listen.ts';

/** The build puts it beside the bundles. */
const PAGE_FOLDER = fileURLToPath(new URL('dashboard', import.meta.url));

/** Serves the page, and gives the address at which people find it. */
export async function openDashboard(
  options: Omit<DashboardOptions, 'pageFolder'> & { port: number },
): Promise<{ address: string; done: Promise<void>; stop(): Promise<void> }> {
  const { createDashboard } = await import('@faircell/dashboard');
  const { server, watch, stop } = createDashboard({ ...options, pageFolder: PAGE_FOLDER });
  const bound = await listen(server, options.host, options.port);
  const done = watch();
  const address = options.published?.href.replace(/\/$/, '') ?? bound.replace(/(?<=\/)(0\.0\.0\.0|\[::\])/, hostname());
  return { address, done, stop };
}
