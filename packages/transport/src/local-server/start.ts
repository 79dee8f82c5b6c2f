import { type ChildProcess, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { causeOf, EnvironmentError, writeWhole } from '@faircell/model';
import { inDraftFolder } from './draft-folder.ts';

export interface LocalServerOptions {
  port?: number;
  token?: string;
  /** Called as soon as the process exists, before it is ready. */
  onSpawn?: (child: ChildProcess) => void;
}

export interface LocalServer {
  /** Holds no token, so it is safe to print. */
  url: string;
  port: number;
  token: string;
  child: ChildProcess;
  /** Resolves once the process has ended. */
  stop(): Promise<void>;
}

const HOST = '127.0.0.1';
const ANY_FREE_PORT = -1;
const START_TIMEOUT_MS = 30_000;
const TOKEN_VARIABLE = 'FAIRCELL_SERVER_TOKEN';

/** Starts a NATS server on loopback and resolves when it accepts clients. The same port and token make a restart. */
export function startLocalServer(binary: string, options: LocalServerOptions = {}): Promise<LocalServer> {
  const token = options.token || randomBytes(24).toString('hex');
  return inDraftFolder(tmpdir(), async (folder) => {
    // Other users can read a command line but not an environment, and only a settings file can refer to a variable.
    const settings = join(folder, 'nats.conf');
    // The default of 2 s to present the token is too short while hundreds of stations start on a few cores.
    writeWhole(settings, `authorization {\n  token: $${TOKEN_VARIABLE}\n  timeout: 30\n}\n`);
    const child = spawn(binary, ['--config', settings, '--addr', HOST, '--port', `${options.port || ANY_FREE_PORT}`], {
      // The server parses the value, so unquoted `1e5` would be a number.
      env: { ...process.env, [TOKEN_VARIABLE]: JSON.stringify(token) },
      detached: true,
      windowsHide: true,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    const ended = new Promise<void>((resolve) => child.once('exit', () => resolve()).on('error', () => resolve()));
    const stop = (): Promise<void> => {
      // The server stores nothing, and SIGKILL also ends a stopped one.
      if (child.pid !== undefined) child.kill('SIGKILL');
      return ended;
    };
    try {
      options.onSpawn?.(child);
      const port = await portWhenReady(child);
      return { url: `nats://${HOST}:${port}`, port, token, child, stop };
    } catch (error) {
      await stop();
      throw new EnvironmentError(`cannot start the NATS server ${binary}: ${causeOf(error)}`);
    }
  });
}

/** The server picks its own port and logs it, so nobody can take the port between the choice and its use. */
function portWhenReady(child: ChildProcess): Promise<number> {
  return new Promise((resolve, reject) => {
    let lastLine = '';
    const timer = setTimeout(
      () => reject(new Error(`it was not ready after ${START_TIMEOUT_MS / 1000} s`)),
      START_TIMEOUT_MS,
    ).unref();
    child.once('error', reject).once('close', (code, signal) => {
      const words = lastLine.replace(/^.*\[(FTL|ERR)\] /, '');
      reject(new Error(`it ended with ${signal ?? `code ${code}`}${words && `: ${words}`}`));
    });
    // Reading goes on after the start: a full pipe would block the server.
    createInterface({ input: child.stderr! }).on('line', (line) => {
      if (line.trim() && !line.includes('[INF]')) lastLine = line;
      const port = /Listening for client connections on .*:(\d+)/.exec(line)?.[1];
      if (port === undefined) return;
      clearTimeout(timer);
      resolve(Number(port));
    });
  });
}
