import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const isPosix = process.platform !== 'win32';
const succeeds = (program, ...args) => spawnSync(program, args, { stdio: 'ignore', timeout: 60_000 }).status === 0;

/** The browser to give Playwright as `executablePath`, if there is one. */
export function chromiumPath() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return ['chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}

const NEEDS = {
  apt: { met: () => succeeds('apt-get', '--version'), reason: 'apt-get is not installed' },
  bash: { met: () => succeeds('bash', '--version'), reason: 'bash is not installed' },
  chromium: { met: () => chromiumPath() !== undefined, reason: 'Chromium is not installed' },
  curl: { met: () => succeeds('curl', '--version'), reason: 'curl is not installed' },
  docker: { met: () => succeeds('docker', 'version'), reason: 'no Docker engine answers' },
  git: { met: () => succeeds('git', '--version'), reason: 'git is not installed' },
  mounts: {
    met: () => succeeds('unshare', '-m', 'mount', '-t', 'tmpfs', 'none', '/tmp'),
    reason: 'mounting a small disk takes Linux and a root that may mount',
  },
  namespaces: {
    met: () => process.getuid?.() === 0 && succeeds('ip', 'netns', 'list') && succeeds('unshare', '--net', 'true'),
    reason: 'making network namespaces takes Linux, root and iproute2',
  },
  openssl: { met: () => succeeds('openssl', 'version'), reason: 'openssl is not installed' },
  posix: { met: () => isPosix, reason: 'Windows lacks the signals, shell and links that they use; WSL has them' },
  ps: {
    met: () => isPosix && succeeds('ps', '-ww', '-o', 'pgid=,state=', '-p', String(process.pid)),
    reason: "there is no full ps (BusyBox's lacks the options: install procps)",
  },
  promtool: { met: () => succeeds('promtool', '--version'), reason: 'promtool is not installed' },
};

const known = new Map();

function isMet(need) {
  if (!known.has(need)) known.set(need, NEEDS[need].met());
  return known.get(need);
}

/**
 * For `describe.runIf(requires('docker'))(...)` and `test.runIf`. Where a need is not met it prints why and gives
 * false, or throws under FAIRCELL_TEST_NO_SKIP.
 */
export function requires(...needs: (keyof typeof NEEDS)[]) {
  const reasons = needs.filter((need) => !isMet(need)).map((need) => NEEDS[need].reason);
  if (reasons.length === 0) return true;
  const why = `tests that need ${needs.join(' and ')}: ${reasons.join(', and ')}`;
  if (process.env.FAIRCELL_TEST_NO_SKIP) throw new Error(`FAIRCELL_TEST_NO_SKIP forbids skipping ${why}`);
  process.stderr.write(`Skipping ${why}\n`);
  return false;
}
