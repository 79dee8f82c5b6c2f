import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { messageOf, writeWhole } from '@faircell/model';
import { runProgram } from './program.ts';

export const RELEASE = 'v2.10.24';
export const RELEASE_URL = `https://github.com/nats-io/nats-server/releases/download/${RELEASE}`;

const DOWNLOAD_TIMEOUT_MS = 300_000;

/** Node's names that differ from Go's. */
const GO_NAMES = new Map([
  ['win32', 'windows'],
  ['x64', 'amd64'],
  ['ia32', '386'],
  ['arm', 'arm6'],
  ['ppc64', 'ppc64le'],
]);

export function binaryName(platform: string): string {
  return platform === 'win32' ? 'nats-server.exe' : 'nats-server';
}

/** Unpacks the official release into `folder`, if it matches its published checksum, and gives the server's path. */
export async function fetchRelease(folder: string, url: string, platform: string, arch: string): Promise<string> {
  const build = ['nats-server', RELEASE, ...[platform, arch].map((name) => GO_NAMES.get(name) ?? name)].join('-');
  const archive = `${build}.${platform === 'win32' ? 'zip' : 'tar.gz'}`;

  const published = (await download(`${url}/SHA256SUMS`))
    .toString()
    .split('\n')
    .map((line) => line.trim().split(/\s+\*?/))
    .find(([, name]) => name === archive)?.[0];
  if (published === undefined) throw new Error(`its checksums list no ${archive}`);
  const bytes = await download(`${url}/${archive}`);
  if (createHash('sha256').update(bytes).digest('hex') !== published) {
    throw new Error(`${archive} does not match its published checksum`);
  }

  writeWhole(join(folder, archive), bytes);
  // Windows' own tar reads zip files. Git's, which may come first on the path, does not.
  const tar = platform === 'win32' ? join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'tar.exe') : 'tar';
  // BusyBox's tar may not recognise gzip by itself.
  await runProgram(tar, [platform === 'win32' ? '-xf' : '-xzf', archive], folder);
  return join(folder, build, binaryName(platform));
}

async function download(url: string): Promise<Buffer> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS) });
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    return Buffer.from(await response.arrayBuffer());
  } catch (error) {
    // fetch itself only says "fetch failed".
    throw new Error(`cannot download ${url}: ${messageOf((error as Error).cause ?? error) || 'no connection'}`);
  }
}
