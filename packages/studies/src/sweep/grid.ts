import { InputError, messageOf } from '@faircell/model';
import { MOST_RUNS, parseValues, splitOutsideBrackets } from './values.ts';

/** A flag's name, `scenario`, or `scenario.` and a path, with its value as the user typed it. */
export type Assignment = [name: string, value: string];

/** One combination of values, which is run once per seed. */
export interface Cell {
  /** One per parameter. */
  values: string[];
  assignments: Assignment[];
}

export interface Grid {
  parameters: string[];
  /** For each parameter, the names that it changes: its own, or those in which the variants differ. */
  titles: string[];
  cells: Cell[];
}

interface Axis {
  name: string;
  choices: { value: string; assignments: Assignment[] }[];
}

/** Every combination of the `--vary NAME=VALUES` lists and of the `--variant "NAME=VALUE ..."` alternatives. */
export function gridOf(varied: readonly string[], variants: readonly string[], seedCount: number): Grid {
  const axes = varied.map((text) => explained(`--vary ${text}`, () => variedAxis(text)));
  if (variants.length > 0) {
    axes.push({
      name: 'variant',
      choices: variants.map((text) => explained(`--variant "${text}"`, () => variantChoice(text))),
    });
    const twice = repeated(axes.at(-1)!.choices.map(({ value }) => value));
    if (twice)
      throw new InputError(`--variant: "${twice}" is given twice; tell them apart with a label, like "slow: delay=1s"`);
  }
  const runCount = axes.reduce((count, { choices }) => count * choices.length, seedCount);
  if (runCount > MOST_RUNS) {
    throw new InputError(
      `this sweep has ${runCount.toLocaleString('en-US')} runs, past the limit of ${MOST_RUNS.toLocaleString('en-US')}`,
    );
  }
  let cells: Cell[] = [{ values: [], assignments: [] }];
  for (const { choices } of axes) {
    cells = cells.flatMap((cell) =>
      choices.map(({ value, assignments }) => ({
        values: [...cell.values, value],
        assignments: [...cell.assignments, ...assignments],
      })),
    );
  }
  for (const { assignments } of cells) {
    const twice = repeated(assignments.map(([name]) => name));
    if (twice) throw new InputError(`${twice} is set twice by --vary and --variant`);
  }
  return { parameters: axes.map(({ name }) => name), titles: axes.map(titleOf), cells };
}

function titleOf({ choices }: Axis): string {
  const settings = choices.map(({ assignments }) => new Map(assignments));
  const names = [...new Set(settings.flatMap((setting) => [...setting.keys()]))];
  const differing = names.filter((name) => new Set(settings.map((setting) => setting.get(name))).size > 1);
  return (differing.length > 0 ? differing : names).join(', ');
}

function variedAxis(text: string): Axis {
  const [name, list] = assignmentOf(text);
  return { name, choices: parseValues(list).map((value) => ({ value, assignments: [[name, value]] })) };
}

function variantChoice(text: string): Axis['choices'][number] {
  const [, label, rest = text] = /^([^=:]+):(.*)$/s.exec(text) ?? [];
  const assignments = splitOutsideBrackets(rest, /[\s,]/).filter(Boolean).map(assignmentOf);
  const value = label?.trim() || assignments.map(([, setting]) => setting).join(' ');
  if (!value) throw new InputError('is empty: write it like "algorithm=dqa on-loss=wait"');
  return { value, assignments };
}

function assignmentOf(text: string): Assignment {
  const [, name, value] = /^\s*(?:--)?([^=]*[^=\s])\s*=\s*(\S.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InputError(`"${text}" must be a name, = and a value, like loss=10%`);
  return [name.replace(/\[(\d+|\*)\]/g, '.$1'), value!];
}

function repeated(names: readonly string[]): string | undefined {
  return names.find((name, index) => names.indexOf(name) !== index);
}

/** Says which argument an input error is about. */
function explained<Value>(argument: string, parse: () => Value): Value {
  try {
    return parse();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${argument}: ${messageOf(error)}`) : error;
  }
}
