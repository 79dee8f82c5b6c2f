import { constants } from 'node:buffer';
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readJson } from './read-json.ts';

test('a result that is too large to read is refused in plain words', () => {
  const folder = mkdtempSync(join(tmpdir(), 'faircell-large-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'result.json');
  writeFileSync(path, '');
  // The file is sparse, so it takes no room on the disk.
  truncateSync(path, constants.MAX_STRING_LENGTH + 1);
  expect(() => readJson(path)).toThrow(`cannot read ${path}: it is larger than the 536 MB`);
});
