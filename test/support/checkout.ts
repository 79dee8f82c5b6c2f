import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT } from './faircell.ts';

/** Copies this checkout into `parent` as a fresh clone would have it, and gives its folder. */
export function freshCheckout(parent) {
  const folder = join(parent, 'checkout');
  const isSource = (path) => !['.git', 'node_modules', 'dist'].includes(basename(path)) && path !== join(ROOT, 'runs');
  cpSync(ROOT, folder, { recursive: true, filter: (path) => path === ROOT || isSource(path) });
  return folder;
}

/** Somebody who is neither root nor the image's user. Only root can be somebody else, so others stay themselves. */
export const ORDINARY_USER = process.getuid?.() === 0 ? { uid: 4321, gid: 4321 } : {};

/** Makes a folder the ordinary user's alone, as under umask 077. */
export function handOver(folder) {
  if (ORDINARY_USER.uid) execFileSync('chown', ['-R', `${ORDINARY_USER.uid}:${ORDINARY_USER.gid}`, folder]);
  execFileSync('chmod', ['-R', 'go-rwx', folder]);
}
