import { describeRecurrence, endMs, eventsDocument, parseEvents, timingOf } from '@faircell/faults';
import { faultFlagsShape, inlineEvents, linkFaultsOf, natsFlagsShape } from '@faircell/launcher';
import { field, formatDuration, InputError, parseScenario, readDocument, textDocument } from '@faircell/model';
import type { Control, ListedFault } from '@faircell/wire';
import type { Command } from 'commander';
import { z } from 'zod';
import { inlineEventOption, LINK_FAULT_FLAGS } from '../fault-flags.ts';
import { checkFlags, examples } from '../flags.ts';
import { addNatsFlags } from '../nats-flags.ts';
import { withTestbed } from '../remote.ts';
import { print } from '../terminal/output.ts';
import { seconds, table } from '../terminal/text.ts';

const id = field.id.optional();
const commaList = field.text.transform((text): (string | number)[] => text.split(','));

const flagsSchema = z.object({
  ...natsFlagsShape,
  ...faultFlagsShape,
  from: id,
  to: id,
  station: id,
  for: field.durationMs.optional(),
  every: field.durationMs.optional(),
  times: field.count.optional(),
  partition: commaList.pipe(z.array(field.id)).optional(),
  oneWay: z.boolean().optional(),
  list: z.boolean().optional(),
  crash: id,
  restart: id,
  pause: id,
  slow: id,
  clear: z
    .union([z.literal(true), commaList.pipe(z.array(field.count))], {
      error: 'takes the ids that --list shows, or nothing',
    })
    .optional(),
  json: z.boolean().optional(),
});

type Flags = z.output<typeof flagsSchema>;

export function addFault(program: Command): void {
  const command = program.command('fault').description('add, list or clear faults on a running testbed');
  // These take no variables: under Compose the coordinator's own FAIRCELL_LOSS would come along with every call.
  for (const [flags, description] of LINK_FAULT_FLAGS) command.option(flags, description);
  addNatsFlags(command)
    .option('--from <station>', 'only on links from this station')
    .option('--to <station>', 'only on links to this station')
    .option('--station <station>', 'only on links to and from this station')
    .option('--partition <stations>', 'cut these off from the rest: a,b')
    .option('--one-way', 'they still hear the rest')
    .option('--crash <station>', 'it loses its state and goes silent')
    .option('--restart <station>', 'it comes back with no memory')
    .option('--pause <station>', 'it stops, and keeps its state')
    .option('--slow <station>', 'it runs for a tenth of the time')
    .option('--for <duration>', 'end the fault after this long')
    .option('--every <duration>', 'begin it again this often, until it is cleared')
    .option('--times <count>', 'with --every: only this many times')
    .addOption(inlineEventOption())
    .option('--list', 'only list the faults')
    .option('--clear [ids]', 'end these faults, or all')
    .option('--json', 'print the list as JSON')
    .addHelpText(
      'after',
      examples(
        'faircell fault --loss 30% --delay 50ms',
        'faircell fault --loss 100% --from cbs-01 --to cbs-02 --for 10s',
        'faircell fault --crash cbs-03',
        'faircell fault --pause cbs-03 --for 2s --every 10s --times 6',
        'faircell fault --clear',
      ),
    )
    .action(async () => {
      const flags = checkFlags(flagsSchema, command);
      const events = eventsOf(flags);
      const actions = [flags.list, flags.clear, events.length > 0 || flags.events].filter(Boolean);
      if (actions.length > 1) throw new InputError('list, clear or add faults: one at a time');
      const faults = await withTestbed(flags, (control) => change(control, flags, events));
      print(flags.json ? JSON.stringify(faults) : faultTable(faults));
    });
}

function eventsOf(flags: Flags): unknown[] {
  const { from, to, station, partition, oneWay } = flags;
  const timing = {
    ...(flags.for !== undefined && { for: formatDuration(flags.for) }),
    ...(flags.every !== undefined && { every: formatDuration(flags.every) }),
    ...(flags.times !== undefined && { times: flags.times }),
  };
  const scope = Object.fromEntries(Object.entries({ from, to, station }).filter(([, value]) => value !== undefined));
  const onLinks = linkFaultsOf(flags).map((fault) => ({ ...fault, ...scope, ...timing }));
  const [scopeFlag] = Object.keys(scope);
  if (scopeFlag && onLinks.length === 0)
    throw new InputError(`--${scopeFlag} needs a fault to go with it, such as --loss`);
  if (oneWay && !partition) throw new InputError('--one-way needs --partition');
  const others = [
    ...(partition ? [{ kind: 'partition', stations: partition, oneWay: oneWay ?? false, ...timing }] : []),
    ...(['crash', 'restart', 'pause', 'slow'] as const).flatMap((kind) =>
      flags[kind] ? [{ kind, station: flags[kind], ...timing }] : [],
    ),
  ];
  const [timingFlag] = Object.keys(timing);
  if (timingFlag && onLinks.length + others.length === 0)
    throw new InputError(`--${timingFlag} needs a fault flag to go with it, such as --loss or --crash`);
  return [...onLinks, ...others, ...inlineEvents(flags)];
}

async function change(control: Control, { clear, events: file }: Flags, events: unknown[]): Promise<ListedFault[]> {
  if (file !== undefined) {
    // Checked here, where an error can still name its line.
    const scenario = parseScenario(textDocument(await control('scenario', {}), 'the running scenario'));
    events.push(...eventsDocument(parseEvents(readDocument(file), scenario)).events);
  }
  if (clear) await control('clear', { ids: clear === true ? undefined : clear });
  if (events.length > 0) {
    // The place in a list that the user never wrote would only confuse.
    return control('add', { events }).catch((error: unknown) => {
      throw error instanceof InputError ? new InputError(error.message.replace(/^\[\d+\]\./gm, '')) : error;
    });
  }
  const status = await control('status', {});
  return status.phase === 'running' ? status.faults : [];
}

function faultTable(faults: readonly ListedFault[]): string {
  if (faults.length === 0) return 'No faults.';
  const rows = faults.map(({ id, description, event }) => {
    const timing = timingOf(event);
    const untilMs = endMs(timing);
    return [
      description + describeRecurrence(timing),
      String(id),
      seconds(timing.atMs),
      Number.isFinite(untilMs) ? seconds(untilMs) : '-',
    ];
  });
  return table([['fault', 'id', 'from', 'until'], ...rows]);
}
