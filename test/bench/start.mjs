// Node 20 cannot run TypeScript, so the benchmarks are bundled first.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('../..', import.meta.url));
const common = {
  absWorkingDir: root,
  outdir: 'node_modules/.bench',
  bundle: true,
  platform: 'node',
  logLevel: 'warning',
};
const entryPoints = ['main', 'bare-station', 'simulate-once'].map((name) => `test/bench/${name}.ts`);
await build({ ...common, entryPoints, external: ['highs'], outExtension: { '.js': '.cjs' } });
process.chdir(root);
await import('../../node_modules/.bench/main.cjs');
