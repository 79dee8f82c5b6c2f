import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createProgram } from './program.ts';

const RELEASED_FLAGS = new URL('../../../test/fixtures/release-0.1.0/flags.txt', import.meta.url);

test('every released command keeps its flags', () => {
  const { commands } = createProgram();
  for (const line of readFileSync(RELEASED_FLAGS, 'utf8').trim().split('\n')) {
    const [name, ...flags] = line.trim().split(' ');
    const present = commands.find((command) => command.name() === name).options.map(({ long }) => long);
    expect(present, name).toEqual(expect.arrayContaining(flags));
  }
});
