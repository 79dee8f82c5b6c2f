// npm runs this when it installs or packs the checkout, and also before `npx faircell`, which must start at once.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { DIST } from './folders.mjs';

if (process.env.npm_command !== 'exec') {
  await import('./build.mjs');
  await import('./types.mjs');
} else if (!existsSync(join(DIST, 'faircell.js'))) await import('./setup.mjs');
