import { constants } from 'node:buffer';
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../../test/support/faircell.ts';
import { readJson } from './read-json.ts';

test('a result that is too large to read is refused in plain words', () => {
  const path = join(scratch(), 'result.json');
  writeFileSync(path, '');
  // The file is sparse, so it takes no room on the disk.
  truncateSync(path, constants.MAX_STRING_LENGTH + 1);
  expect(() => readJson(path)).toThrow(`cannot read ${path}: it is larger than the 536 MB`);
});
