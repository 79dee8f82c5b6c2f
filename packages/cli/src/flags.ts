import { InputError } from '@faircell/model';
import { type Command, Option } from 'commander';
import type { z } from 'zod';

/** An option that `FAIRCELL_<NAME>` sets too. */
export function envOption(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.env(`FAIRCELL_${option.name().toUpperCase().replaceAll('-', '_')}`);
}

/** A command's options as the schema types them. An error names the flag or the variable that was wrong. */
export function checkFlags<Schema extends z.ZodType>(schema: Schema, command: Command): z.output<Schema> {
  const fromEnv = (name: string): boolean => command.getOptionValueSource(name) === 'env';
  // Compose hands on an unset variable as an empty one.
  const given = Object.entries(command.opts()).filter(([name, value]) => !(value === '' && fromEnv(name)));
  // Commander takes a switch's variable as true whatever it holds, so FAIRCELL_JSON=false needs its own reading.
  for (const entry of given) {
    const option = command.options.find((candidate) => candidate.attributeName() === entry[0]);
    if (option?.isBoolean() && fromEnv(entry[0])) entry[1] = process.env[option.envVar!] || false;
  }
  const parsed = schema.safeParse(Object.fromEntries(given));
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.map(({ path, message }) => {
    const option = command.options.find((candidate) => candidate.attributeName() === path[0]);
    if (!option) return message;
    return `${fromEnv(option.attributeName()) ? option.envVar : option.long}: ${message}`;
  });
  throw new InputError(problems.join('\n'));
}

/** The examples that end a command's help. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}
