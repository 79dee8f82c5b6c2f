import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { InputError, markedEncoding } from '@faircell/model';
import type { Command } from 'commander';

const HEAD_BYTES = 65_536;
const SCENARIO_KEY = /(?:^|[{,])\s*["']?(?:stations|tiers|regions|catalog|users|frames)["']?\s*:/im;

/** By a file's first bytes, in hexadecimal. */
const SIGNATURES = [
  ['504b0304', 'a workbook or an archive'],
  ['d0cf11e0', 'a workbook'],
  ['1f8b', 'a compressed file'],
  ['0000270a', 'a shapefile'],
  [Buffer.from('SQLite format 3').toString('hex'), 'a GeoPackage'],
] as const;

/** Points to `import` when a command that takes a scenario is given a list of sites. */
export function refuseSiteList(command: Command): void {
  const position = command.registeredArguments.findIndex((argument) => argument.name() === 'scenario');
  const path: unknown = position < 0 ? command.getOptionValue('scenario') : command.args[position];
  const kind = typeof path === 'string' && siteListKind(path, headOf(path));
  if (!kind) return;
  const word = /^[\w./\\:-]+$/.test(path) ? path : `"${path}"`;
  throw new InputError(
    `${path} looks like ${kind}, not a scenario. Make a scenario from it first: faircell import ${word} --out city.yaml`,
  );
}

/** What kind of list a file is. The content decides, so that a scenario may have any name. */
export function siteListKind(path: string, head: Buffer): string | undefined {
  if (head.length === 0) return undefined;
  const start = head.toString('hex', 0, 16);
  const binary = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (binary) return binary[1];

  const encoding = markedEncoding(head) ?? 'utf-8';
  if (encoding.startsWith('utf-32')) return undefined;
  const text = new TextDecoder(encoding).decode(head);
  if (SCENARIO_KEY.test(text)) return undefined;
  if (/\.(?:dbf|shx|prj|cpg)$/i.test(path)) return 'a part of a shapefile';
  const firstLine = /^[ \t]*(?!\/[/*]|#|---|%)\S.*/m.exec(text)?.[0].trim() ?? '';
  if (/^<[?!a-z]/i.test(firstLine)) return /<kml\b/i.test(text) ? 'a KML file' : undefined;
  if (/^[{[]/.test(firstLine)) {
    if (/"type"\s*:\s*"Feature(?:Collection)?"/.test(text)) return 'GeoJSON';
    return /"(?:features|elements)"\s*:\s*\[|"lat(?:itude)?"\s*:/i.test(text) ? 'a list of sites' : undefined;
  }
  const hasColumns = /[,;|\t]/.test(firstLine) && !/:(?:\s|$)/.test(firstLine);
  return hasColumns || /\.[ct]sv$/i.test(path) ? 'a table' : undefined;
}

/** Empty for a pipe, which can be read only once, and for whatever the reader of scenarios will complain of. */
function headOf(path: string): Buffer {
  try {
    if (!statSync(path).isFile()) return Buffer.alloc(0);
    const file = openSync(path, 'r');
    const head = Buffer.alloc(HEAD_BYTES);
    const size = readSync(file, head);
    closeSync(file);
    return head.subarray(0, size);
  } catch {
    return Buffer.alloc(0);
  }
}
