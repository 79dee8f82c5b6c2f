// Bundles the product into dist/. A bundle starts far faster than its modules, and needs no packages beside it.
import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as esbuild from 'esbuild';
import { DIST, ROOT } from './folders.mjs';
import { licencesOf } from './licences.mjs';
import { updateFolder } from './update-folder.mjs';

/** zod's error messages in other languages are a third of what every command would load, and none uses them. */
const englishOnly = {
  name: 'english-only',
  setup(bundler) {
    bundler.onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    }));
  },
};

const common = { absWorkingDir: ROOT, bundle: true, write: false, metafile: true, logLevel: 'warning' };
const forNode = {
  ...common,
  outdir: DIST,
  platform: 'node',
  target: 'node20',
  format: 'esm',
  plugins: [englishOnly],
  // CommonJS libraries call require() for Node's own modules.
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
};

const commands = {
  ...forNode,
  splitting: true,
  entryPoints: {
    faircell: 'packages/cli/src/main.ts',
    index: 'packages/api/src/index.ts',
    'compose-setup': 'packages/cli/src/compose/setup.ts',
    'study-worker': 'packages/studies/src/worker.ts',
    'watch-process': 'packages/studies/src/sweep/inputs/watch-process.ts',
  },
};

/** The processes that `run` starts by the dozen get a file each, in CommonJS, which Node loads faster. */
const children = {
  ...forNode,
  format: 'cjs',
  banner: {},
  minifyWhitespace: true,
  minifySyntax: true,
  outExtension: { '.js': '.cjs' },
  entryPoints: { station: 'services/station/src/child.ts', coordinator: 'services/coordinator/src/child.ts' },
};

const dashboardPage = {
  ...common,
  outdir: join(DIST, 'dashboard'),
  minify: true,
  format: 'esm',
  target: 'es2022',
  entryPoints: ['main.ts', 'style.css', 'index.html', 'icon.svg'].map((name) => `services/dashboard/src/page/${name}`),
  loader: { '.html': 'copy', '.svg': 'copy', '.woff2': 'file' },
};

/** Files that go into dist/ as they are, and where each comes from. */
const COPIES = {
  'testbed.yaml': 'deploy/scenarios/testbed.yaml',
  'dashboard/font-licence.txt': 'node_modules/@fontsource-variable/inter/LICENSE',
  // The font that charts embed in their PDFs.
  'fonts/Arimo_400Regular.ttf': 'node_modules/@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf',
  'fonts/Arimo_700Bold.ttf': 'node_modules/@expo-google-fonts/arimo/700Bold/Arimo_700Bold.ttf',
  'fonts/licence.txt': 'node_modules/@expo-google-fonts/arimo/LICENSE_FONT',
  // The PDF library reads its Unicode tables from beside its own code.
  'data.trie': 'node_modules/unicode-properties/data.trie',
};

/** The JSON Schemas come from TypeScript, which Node 20 cannot run unbundled. */
async function schemaFiles() {
  const { outputFiles } = await esbuild.build({
    ...forNode,
    entryPoints: ['packages/api/src/schemas/json-schemas.ts'],
  });
  const folder = mkdtempSync(join(tmpdir(), 'faircell-schemas-'));
  try {
    const generator = join(folder, 'json-schemas.mjs');
    writeFileSync(generator, outputFiles[0].contents);
    const { jsonSchemas } = await import(pathToFileURL(generator).href);
    return Object.entries(jsonSchemas()).map(([name, schema]) => [
      join(DIST, 'schemas', name),
      `${JSON.stringify(schema, null, 2)}\n`,
    ]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [schemas, ...bundles] = await Promise.all([
  schemaFiles(),
  ...[commands, children, dashboardPage].map((options) => esbuild.build(options)),
]);
const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const files = new Map([
  ...bundles.flatMap(({ outputFiles }) => outputFiles.map(({ path, contents }) => [path, contents])),
  ...schemas,
  [join(DIST, 'licences.txt'), licencesOf(inputs, ROOT)],
  ...Object.entries(COPIES).map(([name, source]) => [join(DIST, name), readFileSync(join(ROOT, source))]),
]);
// The declarations stay: types.mjs makes them, which is slower and needs the compiler.
updateFolder(DIST, files, [join(DIST, 'index.d.ts')]);
chmodSync(join(DIST, 'faircell.js'), 0o755);
