import { expect, test } from 'vitest';
import { readingLine } from './reading-bar.ts';

test.each([
  [2e6, 8e6, '[#####---------------] 25% of 8.0 MB'],
  [9e6, 8e6, '[####################] 100% of 8.0 MB'],
  [2e6, undefined, '2.0 MB read'],
])('%d bytes of %s show as %s', (bytes, size, line) => expect(readingLine(bytes, size)).toBe(line));
