import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeWhole } from '@faircell/model';
import { digest } from '@faircell/runs';
import { z } from 'zod';
import type { Fingerprints } from './fingerprints.ts';
import { changeOf, type Source } from './source.ts';

const inputsSchema = z.object({
  /** What the command gave, or a digest of it, by a name that can stand in a sentence: `--loss`, `the scenario`. */
  given: z.record(z.string(), z.string()),
  /** Fingerprints of all else that the run read. */
  sources: z.record(z.string(), z.string()),
});

/** Everything that decided a run, but for its seed. */
export type Inputs = z.output<typeof inputsSchema>;

/** Many runs have the same inputs, so they are kept once, under the name that this gives. */
export function saveInputs(folder: string, inputs: Inputs, saved: Set<string>): string {
  const name = digest(inputs);
  if (!saved.has(name)) writeWhole(pathOf(folder, name), `${JSON.stringify(inputs, null, 2)}\n`);
  saved.add(name);
  return name;
}

export function readInputs(folder: string, name: string): Inputs | undefined {
  try {
    return inputsSchema.parse(JSON.parse(readFileSync(pathOf(folder, name), 'utf8')));
  } catch {
    return undefined;
  }
}

function pathOf(folder: string, name: string): string {
  return join(folder, 'inputs', `${name}.json`);
}

/** Why a run with the stored inputs might now end otherwise. `known` is all that can be known before it runs. */
export function changesSince(stored: Inputs | undefined, known: Inputs, fingerprints: Fingerprints): string[] {
  if (!stored) return ['the record of what they were made from is missing'];
  const names = new Set([...Object.keys(stored.given), ...Object.keys(known.given)]);
  const sources = Object.keys({ ...stored.sources, ...known.sources }) as Source[];
  return [
    ...[...names].filter((name) => stored.given[name] !== known.given[name]).map((name) => `${name} has changed`),
    ...sources.filter((source) => stored.sources[source] !== fingerprints.of(source)).map(changeOf),
  ];
}
