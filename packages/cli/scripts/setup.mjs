// Makes a fresh clone ready for `npm start` and `npm test`. It may use only what Node itself brings.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { ROOT } from './folders.mjs';

const changedMs = (path) => statSync(`${ROOT}/${path}`, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedMs('node_modules/.package-lock.json') < changedMs('package-lock.json')) {
  console.error('Installing packages (once)...');
  const install = spawnSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error', {
    cwd: ROOT,
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  if (install.status !== 0) process.exit(3);
}
await import('./build.mjs');
