import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join, relative } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { eventually, serving } from './support/dashboard.ts';
import { BIN, faircell, ROOT, scratch } from './support/faircell.ts';
import { natsBinary } from './support/nats.ts';
import { requires } from './support/requires.ts';

beforeAll(natsBinary);

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

const NOT_RUN = {
  'they take minutes': /^faircell (reproduce|sweep .*--out (loss|delay|rush-hour|methods|placement)\b)/,
  'they stay up until stopped': /^faircell (dashboard|coordinator|station|run --dashboard)/,
  "they need the reader's own files": /city\.yaml|paris\.csv|louvre/,
};

const shellLines = (page) =>
  [...textOf(page).matchAll(/^ *```sh\n([\s\S]*?)```/gm)]
    .flatMap(([, block]) => block.replaceAll('\\\n', '').split('\n'))
    .map((line) => line.trim());

/**
 * The page's `faircell` commands. Those of docker, npm and the tutorial have suites of their own.
 * Two seeds try a sweep as well as twenty.
 */
function quickCommands(page) {
  return shellLines(page)
    .filter((line) => line.startsWith('faircell ') && !Object.values(NOT_RUN).some((pattern) => pattern.test(line)))
    .map((line) => line.replace(/--seeds \d+(?= |$)/, '--seeds 2'));
}

test.each(PAGES.filter((page) => quickCommands(page).length > 0))(
  'the quick commands of %s succeed, in their order',
  async (page) => {
    const cwd = scratch();
    mkdirSync(join(cwd, 'bin'));
    symlinkSync(BIN, join(cwd, 'bin/faircell'));
    symlinkSync(join(ROOT, 'deploy'), join(cwd, 'deploy'));
    const env = { ...process.env, PATH: `${join(cwd, 'bin')}${delimiter}${process.env.PATH}` };
    for (const command of quickCommands(page)) {
      await expect(promisify(execFile)('sh', ['-c', command], { cwd, env }), command).resolves.toBeDefined();
    }
  },
);

test.runIf(requires('curl'))('the curl commands are answered by a live testbed', async () => {
  const { url, cwd } = await serving(['run', '--dashboard', '0', '--stations-per-process', '12']);
  await eventually(async () => (await (await fetch(`${url}/api/status`)).json()).phase).toBe('running');
  writeFileSync(join(cwd, 'events.json'), '[{ "kind": "delay", "delay": "1ms" }]');
  const faultCounts = [];
  for (const line of PAGES.flatMap(shellLines).filter((line) => line.startsWith('curl '))) {
    const command = `${line.replace('http://127.0.0.1:8080', url)} --fail --noproxy '*'`;
    faultCounts.push(JSON.parse((await promisify(execFile)('sh', ['-c', command], { cwd })).stdout).faults.length);
  }
  expect(faultCounts).toEqual([1, 2, 2, 0]);
});

/** What works in sh, but not in PowerShell or cmd. Text in double quotes is the same in all. */
const ONLY_FOR_SH = {
  'a variable before the command': /^\w+=\S* /,
  'a bare --': / -- /,
  '&&': /&&/,
  'a line that goes on': /\\$/,
  'single quotes': /'/,
  'a comma outside double quotes': /,/,
};

test('the commands of faircell, npm and Docker work in every shell', () => {
  const faults = PAGES.flatMap((page) => {
    const inline = [...textOf(page).matchAll(/`([^`\n]+)`/g)].map(([, code]) => code);
    const blocks = [...textOf(page).matchAll(/^ *```sh\n([\s\S]*?)```/gm)].flatMap(([, block]) => block.split('\n'));
    const commands = [...inline, ...blocks].filter((line) =>
      /^ *(\w+=\S* )*(faircell|npm|npx|node|docker) /.test(line),
    );
    return commands.flatMap((command) => {
      const unquoted = command.replace(/"[^"]*"| # .*/g, '').trim();
      const fault = Object.keys(ONLY_FOR_SH).find((name) => ONLY_FOR_SH[name].test(unquoted));
      return fault ? [`${page}: ${fault}: ${command}`] : [];
    });
  });
  expect(faults).toEqual([]);
});

test('every link between pages leads to a file and a heading that exist', () => {
  const anchorsOf = (text) =>
    [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      const found = existsSync(join(ROOT, target)) && (!anchor || anchorsOf(textOf(target)).includes(anchor));
      return found ? [] : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});

test("the README's table lists every page, and the tutorial's index every chapter", () => {
  const isListed = (page) => {
    const index = /^docs\/tutorial\/\d/.test(page) ? 'docs/tutorial/README.md' : 'README.md';
    return textOf(index).includes(`(${relative(dirname(index), page)})`);
  };
  expect(PAGES.slice(1).filter((page) => !isListed(page))).toEqual([]);
});

test('every command has help with examples, and --version gives the release', async () => {
  const commands = [
    ...(await faircell(['--help'])).stdout.split('Commands:')[1].matchAll(/^ {2}(?!help|faircell)([a-z]+) /gm),
  ].map(([, name]) => name);
  expect(commands).toHaveLength(16);
  for (const { stdout } of await Promise.all(commands.map((name) => faircell([name, '--help']))))
    expect(stdout).toContain('Examples:');
  expect((await faircell(['--version'])).stdout).toBe(`${JSON.parse(textOf('package.json')).version}\n`);
});
