import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';

export interface Content {
  type: string;
  body: Buffer | string;
}

const TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.woff2', 'font/woff2'],
]);

/** The built page by path. It is read once, so no request ever names a file on the disk. */
export function readPageFiles(folder: string): Map<string, Content> {
  return new Map(
    readdirSync(folder).map((name) => [
      name === 'index.html' ? '/' : `/${name}`,
      { type: TYPES.get(extname(name)) ?? 'text/plain; charset=utf-8', body: readFileSync(join(folder, name)) },
    ]),
  );
}
