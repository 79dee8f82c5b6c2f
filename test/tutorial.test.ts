import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { faircell, ROOT, scratch } from './support/faircell.ts';
import { natsBinary } from './support/nats.ts';

// How a chapter's blocks are read:
// - `sh` holds commands, and a `text` block after it shows their output, with `...` for what is left out.
// - Any other block names a file in its first line. It quotes that file if it is in deploy/, or else the reader saves it.

beforeAll(natsBinary);

const textOf = (path) => readFileSync(join(ROOT, path), 'utf8');
const CHAPTERS = readdirSync(join(ROOT, 'docs/tutorial'))
  .filter((name) => /^\d.*\.md$/.test(name))
  .toSorted()
  .map((name) => `docs/tutorial/${name}`);

const blocksOf = (chapter) =>
  [...textOf(chapter).matchAll(/^```(\w*)\n([\s\S]*?)\n```/gm)].map(([, kind, body]) => ({
    kind,
    lines: body.split('\n'),
  }));
const wordsOf = (command) => command.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));

/** Columns are as wide as their longest entry, which may be one that the chapter leaves out. */
const squeezed = (line) => line.trim().replace(/ +/g, ' ');

/** Matches an output that has the shown lines one after another, but for the gaps that they mark. */
function patternOf(shown) {
  const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const parts = shown
    .map(squeezed)
    .map((line) => (line === '...' ? '(?:.*\n)*?' : `${line.split('...').map(literal).join('.*')}\n`));
  return new RegExp(`^${parts.join('')}`, 'm');
}

async function expectOutput(commands, shown, cwd) {
  const expectedCode = shown.some((line) => line.startsWith('Not converged')) ? 1 : 0;
  let output = '';
  for (const command of commands) {
    expect(command).toMatch(/^npx faircell /);
    const { code, stdout, stderr } = await faircell(wordsOf(command).slice(2), { cwd });
    expect(code, `${command}\n${stderr}`).toBe(expectedCode);
    output += stdout;
  }
  const matches = patternOf(shown).test(output.split('\n').map(squeezed).join('\n'));
  expect.soft(matches, `${commands.join('\n')}\nprints\n${output}\nand not\n${shown.join('\n')}\n`).toBe(true);
}

function quoteOrSave([heading, ...lines], cwd) {
  expect(heading).toMatch(/^(#|\/\/) \S+$/);
  const path = heading.split(' ')[1];
  const text = `${lines.join('\n')}\n`;
  if (path.startsWith('deploy/')) expect(textOf(path)).toContain(text);
  else writeFileSync(join(cwd, path), `${heading}\n${text}`);
}

test('a reader who follows the chapters sees what they show', async () => {
  expect(CHAPTERS).toHaveLength(5);
  const cwd = scratch();
  cpSync(join(ROOT, 'deploy'), join(cwd, 'deploy'), { recursive: true });
  for (const chapter of CHAPTERS) {
    const blocks = blocksOf(chapter);
    while (blocks.length > 0) {
      const { kind, lines } = blocks.shift();
      if (kind !== 'sh') quoteOrSave(lines, cwd);
      else if (!lines.every((line) => line.startsWith('docker '))) {
        const shown = blocks.shift();
        expect(shown?.kind, `${chapter} shows no output for ${lines[0]}`).toBe('text');
        await expectOutput(lines, shown.lines, cwd);
      }
    }
    for (const [, chart] of textOf(chapter).matchAll(/`(runs\/\S+\.svg)`/g))
      expect(existsSync(join(cwd, chart)), chart).toBe(true);
  }
});

test("the chapters' Docker commands are among those that the Compose test runs", () => {
  const tested = textOf('test/compose.test.ts') + textOf('test/support/compose.ts');
  const commands = CHAPTERS.flatMap(blocksOf)
    .flatMap(({ lines }) => lines)
    .filter((line) => line.startsWith('docker '));
  const callOf = (command) => {
    const [, inside, rest] = command.match(/^docker compose (exec coordinator faircell )?(.*)/);
    return `${inside ? 'inside' : 'compose'}('${wordsOf(rest).join("', '")}'`;
  };
  expect(commands).not.toEqual([]);
  expect(commands.filter((command) => !tested.includes(callOf(command)))).toEqual([]);
});
