import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { promisify } from 'node:util';
import { onTestFailed, onTestFinished } from 'vitest';
import { freePort } from './ports.ts';

/** A Compose project in `folder`, under a name of its own. It is taken down when the test ends. */
export async function composeProject(folder, variables = {}) {
  const port = await freePort();
  const name = `faircell-test-${randomBytes(4).toString('hex')}`;
  const env = { ...process.env, COMPOSE_PROJECT_NAME: name, FAIRCELL_DASHBOARD: String(port), ...variables };
  const docker = async (args, more = {}) =>
    (await promisify(execFile)('docker', args, { cwd: folder, env: { ...env, ...more }, maxBuffer: 2 ** 26 })).stdout;
  const compose = (...args) => docker(['compose', ...args]);
  const containers = async () =>
    JSON.parse(await docker(['inspect', ...(await compose('ps', '--all', '-q')).trim().split('\n')]));

  let logs = '';
  onTestFinished(async () => {
    logs = await compose('logs', '--no-color', '--tail', '12').catch(String);
    await compose('down', '--volumes', '--timeout', '0');
  });
  onTestFailed(() => console.error(logs));
  return {
    docker,
    compose,
    dashboard: `http://127.0.0.1:${port}`,
    /** What `docker inspect` says, by service. */
    services: async () =>
      Object.fromEntries((await containers()).map((each) => [each.Config.Labels['com.docker.compose.service'], each])),
  };
}
