import { field, parseScenario, readDocument, scenarioDocument, withValues } from '@faircell/model';
import type { Command } from 'commander';
import { z } from 'zod';
import { checkFlags, examples } from '../flags.ts';

const flagsSchema = z.object({ seed: field.wholeNumber.optional(), json: z.boolean().optional() });

export function addExpand(program: Command): void {
  program
    .command('expand')
    .description('print any scenario in the explicit form, with its regions and their demand')
    .argument('<scenario>', 'a YAML or JSON scenario')
    .option('--seed <number>', "in place of the scenario's own seed")
    .option('--json', 'print JSON instead of YAML')
    .addHelpText(
      'after',
      examples('faircell expand city.yaml', 'faircell expand tiers.yaml --seed 7 --json > city-7.json'),
    )
    .action((path: string, _options, command: Command) => {
      const { seed, json } = checkFlags(flagsSchema, command);
      const document = withValues(readDocument(path), seed === undefined ? [] : [[['seed'], seed]]);
      const explicit = scenarioDocument(parseScenario(document));
      console.log(json ? JSON.stringify(explicit) : yamlOf(explicit));
    });
}

/** One station or region a line. The yaml package would take minutes over a large network, and spread it wide. */
function yamlOf(document: object): string {
  const section = ([key, value]: [string, unknown]): string =>
    Array.isArray(value) && value.length > 0
      ? `${key}:\n${value.map((item) => `  - ${flow(item)}`).join('\n')}`
      : `${key}: ${flow(value)}`;
  return definedEntries(document).map(section).join('\n');
}

function flow(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(flow).join(', ')}]`;
  if (typeof value === 'object' && value !== null) {
    return `{ ${definedEntries(value)
      .map(([key, member]) => `${text(key, 'key')}: ${flow(member)}`)
      .join(', ')} }`;
  }
  return typeof value === 'string' ? text(value, 'value') : String(value);
}

/** Bare only where no YAML reader takes it for anything but text. */
function text(value: string, role: 'key' | 'value'): string {
  const isKeyword =
    /^(true|false|null|yes|no|on|off|e\d+)$/i.test(value) || (role === 'value' && /^[yn]$/i.test(value));
  if (/^[A-Za-z][\w-]*$/.test(value) && !isKeyword) return value;
  return JSON.stringify(value).replace(
    /[\u007f-\u009f\u2028\u2029\ufeff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function definedEntries(mapping: object): [string, unknown][] {
  return Object.entries(mapping).filter(([, value]) => value !== undefined);
}
