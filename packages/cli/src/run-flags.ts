import { bytesField } from '@faircell/launcher';
import { DEFAULT_METHOD, METHOD_NAMES } from '@faircell/methods';
import { field } from '@faircell/model';
import { LOG_LEVELS } from '@faircell/wire';
import type { Command, Option } from 'commander';
import { inlineEventOption, LINK_FAULT_FLAGS } from './fault-flags.ts';
import { envOption } from './flags.ts';

const SETTING_FLAGS = [
  ['--algorithm <name>', `${METHOD_NAMES.join(', ')}, or the path of your own (default ${DEFAULT_METHOD})`],
  ['--on-loss <mode>', 'wait (default) or proceed, for a method that can do both'],
  ['--rho <number>', "the paper's ρ, for textbook"],
  ['--alpha <number>', "the paper's α, for textbook"],
  ['--epsilon <number>', "the paper's ε, in requests, for textbook"],
  ['--seed <number>', "of the faults, and of a plug-in's random numbers (default 1)"],
  ['--tolerance <number>', 'the load error that counts as converged (default 1e-6)'],
  ['--timeout <duration>', 'give up after this long (default: when progress stops)'],
  ['--max-rounds <count>', 'give up after this many rounds'],
  ['--pace <duration>', 'the least time per round (default: none, or 100ms with frames)'],
  ['--speed <factor>', "play the scenario's frames this many times as fast (default 1)"],
  ['--dead-after <duration>', 'the least silence after which a neighbour counts as down (default 3s)'],
  ['--log-level <level>', `${LOG_LEVELS.join(', ')} (default info)`],
] as const;

/** The flags that decide an experiment. */
export function addExperimentFlags(command: Command): Command {
  command.optionsGroup('Faults:');
  for (const [flags, description] of LINK_FAULT_FLAGS) command.addOption(envOption(flags, description));
  command.addOption(inlineEventOption()).optionsGroup('Method:');
  for (const [flags, description] of SETTING_FLAGS) command.addOption(envOption(flags, description));
  return command.addOption(paramOption()).optionsGroup('Options:');
}

/** A variable cannot be repeated, so one text may also hold several: `step=0.1,decay=0.9`. */
function paramOption(): Option {
  return envOption('--param <name=value>', 'a parameter for the method, such as step=0.1; may be repeated').argParser(
    (text: string, earlier: string[] = []) => [...earlier, ...text.split(/,(?=[^,=]+=)/).filter(Boolean)],
  );
}

/** The flags that `run` and `simulate` share beside those of the experiment. */
export function addOutputFlags(command: Command): Command {
  return command
    .addOption(envOption('--out <folder>', "the run's folder (default runs/<time>, with runs/latest)"))
    .addOption(envOption('--json', 'print only the result, as JSON'))
    .addOption(memoryOption());
}

export function memoryOption(): Option {
  return envOption('--memory <size>', 'how much memory is free, such as 8GB (default: what the system reports)');
}

export const outputFlagsShape = {
  out: field.text.optional(),
  json: field.yesNo.optional(),
  memory: bytesField.optional(),
};
