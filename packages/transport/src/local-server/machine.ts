import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, isAbsolute, join } from 'node:path';
import { RELEASE_URL } from './release.ts';

/** What the search for a server needs to know of its surroundings. */
export interface Machine {
  platform: string;
  arch: string;
  /** The Linux distribution and those it derives from, such as `ubuntu` and `debian`. */
  distributions: string[];
  programFolders: string[];
  cacheFolder: string;
  /** Without it, no release is downloaded. */
  releaseUrl?: string;
}

export function thisMachine(): Machine {
  return {
    platform: process.platform,
    arch: process.arch,
    distributions: distributions(),
    // Debian installs the server in /usr/sbin, which is only on root's path.
    programFolders: [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'].filter((path) => isAbsolute(path)),
    cacheFolder: join(userCacheFolder(), 'faircell'),
    releaseUrl: RELEASE_URL,
  };
}

export function installCommand({ platform, distributions }: Machine): string {
  if (platform === 'darwin') return 'brew install nats-server';
  if (platform === 'win32') return 'scoop install main/nats-server';
  if (distributions.includes('debian')) return 'sudo apt-get install nats-server';
  if (distributions.includes('alpine')) return 'sudo apk add nats-server';
  return 'go install github.com/nats-io/nats-server/v2@latest';
}

function distributions(): string[] {
  try {
    const lines = readFileSync('/etc/os-release', 'utf8').matchAll(/^ID(?:_LIKE)?=(.*)$/gm);
    return [...lines].flatMap(([, names]) => names!.match(/[\w.-]+/g) ?? []);
  } catch {
    return [];
  }
}

function userCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME)) return XDG_CACHE_HOME;
  if (process.platform === 'win32' && LOCALAPPDATA) return LOCALAPPDATA;
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
}
