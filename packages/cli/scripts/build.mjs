// Bundles the product into dist/. A bundle starts far faster than its modules, and needs no packages beside it.
import { chmodSync, copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as esbuild from 'esbuild';
import { licencesOf } from './licences.mjs';

const root = fileURLToPath(new URL('../../..', import.meta.url));

const forNode = {
  absWorkingDir: root,
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'esm',
  logLevel: 'warning',
  // CommonJS libraries call require() for Node's own modules.
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
};

const inputs = [];
async function build(options) {
  const { metafile } = await esbuild.build({ ...options, metafile: true });
  inputs.push(...Object.keys(metafile.inputs));
}

// The declarations stay: types.mjs makes them, which is slower and needs the compiler.
mkdirSync(`${root}/dist`, { recursive: true });
for (const name of readdirSync(`${root}/dist`)) {
  if (name !== 'index.d.ts') rmSync(`${root}/dist/${name}`, { recursive: true, force: true });
}
await build({
  ...forNode,
  splitting: true,
  entryPoints: {
    faircell: 'packages/cli/src/main.ts',
    index: 'packages/api/src/index.ts',
    'compose-setup': 'packages/cli/src/compose/setup.ts',
    'study-worker': 'packages/studies/src/worker.ts',
  },
});
// The processes that `run` starts by the dozen get a file each, in CommonJS, which Node loads faster.
await build({
  ...forNode,
  format: 'cjs',
  banner: {},
  minifyWhitespace: true,
  minifySyntax: true,
  outExtension: { '.js': '.cjs' },
  entryPoints: { station: 'services/station/src/child.ts', coordinator: 'services/coordinator/src/child.ts' },
});
// The dashboard's page, with its font and that font's licence.
await build({
  absWorkingDir: root,
  outdir: 'dist/dashboard',
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  logLevel: 'warning',
  entryPoints: ['main.ts', 'style.css', 'index.html', 'icon.svg'].map((name) => `services/dashboard/src/page/${name}`),
  loader: { '.html': 'copy', '.svg': 'copy', '.woff2': 'file' },
});
copyFileSync(`${root}/node_modules/@fontsource-variable/inter/LICENSE`, `${root}/dist/dashboard/font-licence.txt`);
copyFileSync(`${root}/deploy/scenarios/testbed.yaml`, `${root}/dist/testbed.yaml`);
chmodSync(`${root}/dist/faircell.js`, 0o755);
writeFileSync(`${root}/dist/licences.txt`, licencesOf(inputs, root));

// The JSON Schemas come from TypeScript, which Node 20 cannot run unbundled.
const generator = `${root}/dist/json-schemas.mjs`;
const entryPoints = ['packages/api/src/schemas/json-schemas.ts'];
await esbuild.build({ ...forNode, entryPoints, outExtension: { '.js': '.mjs' } });
const { jsonSchemas } = await import(pathToFileURL(generator).href);
rmSync(generator);
mkdirSync(`${root}/dist/schemas`);
for (const [name, schema] of Object.entries(jsonSchemas())) {
  writeFileSync(`${root}/dist/schemas/${name}`, `${JSON.stringify(schema, null, 2)}\n`);
}
