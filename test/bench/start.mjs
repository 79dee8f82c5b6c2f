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
// Minified as a station is, so that the baseline starts on equal terms.
await build({
  ...common,
  minifyWhitespace: true,
  minifySyntax: true,
  entryPoints,
  external: ['highs'],
  outExtension: { '.js': '.cjs' },
});
process.chdir(root);
await import('../../node_modules/.bench/main.cjs');
