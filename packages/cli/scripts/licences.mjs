import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The licence of each library that has a file among `inputs`, which are paths from `root`. */
export function licencesOf(inputs, root) {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const notices = new Set([...new Set(folders)].map((folder) => noticeOf(join(root, folder))));
  const heading = "faircell's bundles contain these libraries, each under its own licence.";
  return `${[heading, ...[...notices].sort()].join(`\n\n${'='.repeat(80)}\n`)}\n`;
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim());
  if (texts.length === 0 && !license) throw new Error(`${name} has no licence, and so cannot be bundled`);
  const fallback = `By ${author?.name ?? author ?? 'its authors'}. Its package holds no licence text: see https://spdx.org/licenses/${license}.html`;
  return [`${name} ${version}${license ? ` (${license})` : ''}`, ...(texts.length ? texts : [fallback])].join('\n\n');
}
