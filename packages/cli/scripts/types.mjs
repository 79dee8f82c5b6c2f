// Writes dist/index.d.ts: the declarations that the library's exports reach, in one file that imports nothing.
// The bundlers of declarations need the compiler's JavaScript interface, which TypeScript 7 does not have.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ROOT } from './folders.mjs';

const emitted = mkdtempSync(join(tmpdir(), 'faircell-types-'));
const withoutComments = (text) => text.replace(/\/\*[\s\S]*?\*\//g, '');

// Without its last line, a declaration file exports everything in it.
const ENDING = `// For projects that have neither Node's types nor the DOM's.
declare global {
    interface AbortSignal {}
}

export {};
`;

/** The compiler starts each statement in the first column, after its comment. */
function statementsOf(file) {
  const statements = readFileSync(file, 'utf8').match(/^(?:\/\*\*[\s\S]*?\*\/\s*)?\w.*(?:\r?\n[ }].*)*/gm) ?? [];
  return statements.map((text) => {
    const code = withoutComments(text).trim();
    const declares = /^(?:export )?(?:declare )?(?:interface|type|class|function|const) (\w+)/.exec(code)?.[1];
    const [, names, from] = /^(?:import|export) (?:type )?(\*|\{.*\}) from ['"](.+)['"]/.exec(code) ?? [];
    const brings = names?.match(/\w+|\*/g).filter((word) => word !== 'type') ?? [];
    return { text, code, declares, from, brings, isExported: code.startsWith('export') };
  });
}

function fileOf(specifier, importer) {
  if (specifier.startsWith('.')) return join(dirname(importer), specifier.replace(/\.ts$/, '.d.ts'));
  const name = /^@faircell\/(\w+)$/.exec(specifier)?.[1];
  if (!name) throw new Error(`the library's types reach ${specifier}, which its users do not have`);
  return join(emitted, 'packages', name, 'src/index.d.ts');
}

/** Follows imports and re-exports. Undefined for a word that is no name of ours. */
function find(name, file, fromOutside = false) {
  for (const statement of statementsOf(file).filter(({ isExported }) => isExported || !fromOutside)) {
    if (statement.declares === name) return { ...statement, file };
    if (!statement.brings.includes(name) && !(fromOutside && statement.brings.includes('*'))) continue;
    const found = find(name, fileOf(statement.from, file), true);
    if (found) return found;
  }
  return undefined;
}

const kept = new Map();
function keep(name, file) {
  const found = find(name, file);
  if (!found || kept.get(name)?.file === found.file) return;
  if (kept.has(name)) throw new Error(`the library's types have two declarations named ${name}`);
  kept.set(name, found);
  for (const word of new Set(found.code.match(/\b[A-Z]\w*/g))) keep(word, found.file);
}

try {
  const flags = ['--noEmit', 'false', '--emitDeclarationOnly', '--noCheck', '--rootDir', ROOT];
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--project', ROOT, ...flags, '--outDir', emitted], { stdio: ['ignore', 2, 2] });
  const entry = fileOf('@faircell/api');
  const exported = statementsOf(entry).flatMap(({ brings }) => brings);
  for (const name of exported) keep(name, entry);
  const declarations = [...kept].map(([name, { text }]) =>
    exported.includes(name) ? text : text.replace(/^export /m, ''),
  );
  writeFileSync(join(ROOT, 'dist/index.d.ts'), [...declarations, ENDING].join('\n\n'));
} finally {
  rmSync(emitted, { recursive: true, force: true });
}
