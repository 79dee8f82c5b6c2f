import { field } from '@faircell/model';
import { LOG_LEVELS } from '@faircell/wire';
import type { Command } from 'commander';
import { inlineEventOption, LINK_FAULT_FLAGS } from './fault-flags.ts';
import { envOption } from './flags.ts';

const SETTING_FLAGS = [
  ['--algorithm <name>', 'dqa (default), textbook, admm, or the path of your own'],
  ['--on-loss <mode>', 'wait (default) or proceed, for dqa and textbook'],
  ['--rho <number>', "the paper's ρ, for textbook"],
  ['--alpha <number>', "the paper's α, for textbook"],
  ['--epsilon <number>', "the paper's ε, in requests, for textbook"],
  ['--seed <number>', 'of the faults (default 1)'],
  ['--tolerance <number>', 'the load error that counts as converged (default 1e-6)'],
  ['--timeout <duration>', 'give up after this long (default: when progress stops)'],
  ['--pace <duration>', 'the least time per round, for watching'],
  ['--dead-after <duration>', 'the least silence after which a neighbour counts as down (default 3s)'],
  ['--log-level <level>', `${LOG_LEVELS.join(', ')} (default info)`],
] as const;

/** The flags that decide an experiment. */
export function addExperimentFlags(command: Command): Command {
  command.optionsGroup('Faults:');
  for (const [flags, description] of LINK_FAULT_FLAGS) command.addOption(envOption(flags, description));
  command.addOption(inlineEventOption()).optionsGroup('Method:');
  for (const [flags, description] of SETTING_FLAGS) command.addOption(envOption(flags, description));
  return command.optionsGroup('Options:');
}

export function addOutputFlags(command: Command): Command {
  return command
    .addOption(envOption('--out <folder>', "the run's folder (default runs/<time>, with runs/latest)"))
    .addOption(envOption('--json', 'print only the result, as JSON'));
}

export const outputFlagsShape = { out: field.text.optional(), json: field.yesNo.optional() };
