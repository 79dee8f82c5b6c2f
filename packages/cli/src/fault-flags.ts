import { DISTRIBUTIONS } from '@faircell/faults';
import { Option } from 'commander';

/** The flags that make link faults, for a run and for `faircell fault`. */
export const LINK_FAULT_FLAGS = [
  ['--loss <share>', 'lose this share of messages: 30% or 0.3'],
  ['--burst <messages>', 'make that loss come in bursts of this mean length'],
  ['--delay <duration>', 'delay messages, one way: 50ms'],
  ['--jitter <duration>', 'spread of that delay: 10ms'],
  ['--distribution <name>', `of that delay: ${DISTRIBUTIONS.join(', ')}`],
  ['--reorder', 'let delayed messages overtake each other'],
  ['--duplicate <share>', 'deliver this share of messages twice'],
  ['--corrupt <share>', 'flip a bit in this share of messages'],
  ['--rate-limit <per-second>', 'let through this many messages a second on each link'],
  ['--events <file>', 'a list of timed events, YAML or JSON'],
] as const;

export function inlineEventOption(): Option {
  const description = 'one event as in a file, such as "{kind: crash, station: cbs-03, at: 1s}"; may be repeated';
  return new Option('--event <yaml>', description).argParser((text: string, earlier: string[] = []) => [
    ...earlier,
    text,
  ]);
}
