import { loadAlgorithm } from '@faircell/methods';
import { InputError, suggestion } from '@faircell/model';
import { applySettings, DEFAULT_SETTINGS, parseParams } from '@faircell/runs';
import type { Assignment } from '@faircell/studies';
import { type CellFlags, cellFlagsShape } from './flags.ts';

export function dashed(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

const KEY_OF_FLAG = new Map(Object.keys(cellFlagsShape).map((key) => [dashed(key), key as keyof CellFlags]));

/** The flags with a cell's values. An event or a parameter is added to those that all cells have. */
export function flagsWith(base: CellFlags, assignments: readonly Assignment[]): CellFlags {
  let flags = base;
  for (const [name, value] of assignments) {
    const [, param] = /^params?\.(.+)$/s.exec(name) ?? [];
    const key = param ? 'param' : keyOf(name);
    if (key === 'param' || key === 'event') {
      flags = { ...flags, [key]: [...(flags[key] ?? []), param ? `${param}=${value}` : value] };
      continue;
    }
    const parsed = cellFlagsShape[key].safeParse(value);
    if (!parsed.success) throw new InputError(`${name}: ${parsed.error.issues[0]!.message}`);
    flags = { ...flags, [key]: parsed.data };
  }
  return flags;
}

function keyOf(name: string): keyof CellFlags {
  if (name === 'seed' || name === 'seeds') throw new InputError('give seeds with --seeds');
  const key = KEY_OF_FLAG.get(dashed(name));
  if (key) return key;
  const [first, ...path] = name.split('.');
  const nearest =
    path.length > 0
      ? suggestion(first!, ['scenario', 'param']).replace('"?', `.${path.join('.')}"?`)
      : suggestion(name, [...KEY_OF_FLAG.keys(), 'scenario']);
  const hint =
    nearest || `; a part of the scenario is written scenario.${name}, and a method's parameter param.${name}`;
  throw new InputError(`"${name}" is not a flag that can vary${hint}`);
}

/** Those of the `--param` assignments that the method takes. */
export async function paramsTakenBy(algorithm: string | undefined, assignments: readonly string[]): Promise<string[]> {
  const { paramNames } = await loadAlgorithm(applySettings(DEFAULT_SETTINGS, { algorithm }).algorithm);
  const isTaken = (name: string): boolean => paramNames?.includes(name) ?? true;
  return assignments.filter((assignment) => Object.keys(parseParams([assignment])).every(isTaken));
}
