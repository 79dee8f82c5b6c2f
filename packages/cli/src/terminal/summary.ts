import { loadErrorOf, type Result, type TimelineEntry } from '@faircell/model';
import { resultPieces } from '@faircell/runs';
import { ExitCode } from '../exit-code.ts';
import { printPieces } from './pieces.ts';
import { demandSplit, policyTable } from './policies.ts';
import { formatLoad, printable, seconds, table } from './text.ts';
import { trackingTable } from './tracking.ts';

const MOST_ROWS = 200;
const MOST_EVENTS = 20;

/** A result for people: the loads, the policies, the events, what users experienced, and the verdict last. */
export function summaryOf(result: Result): string {
  const { stations, policies, timeline, demand, messages } = result;
  const rows = stations
    .slice(0, MOST_ROWS)
    .map(({ id, load, optimalLoad, state }) => [
      id,
      formatLoad(load),
      formatLoad(optimalLoad),
      loadErrorOf(load, optimalLoad).toExponential(1),
      state,
    ]);
  const cut = stations.length > rows.length ? `\n... and ${stations.length - rows.length} more stations` : '';
  const discarded = messages.undecodable + messages.foreign;
  const facts = [
    demandSplit(demand),
    demand.unserved + demand.overclaimed > 0 &&
      `Unclaimed: ${formatLoad(demand.unserved)}. Overclaimed: ${formatLoad(demand.overclaimed)}.`,
    `Rounds: ${result.rounds} in ${seconds(result.timeMs)}${result.roundsToTolerance === null ? '' : `; within ${result.tolerance.toExponential()} from round ${result.roundsToTolerance}`}.`,
    `Messages: ${messages.sent} sent, ${messages.dropped} dropped, ${messages.resent} resent${discarded ? `, ${discarded} undecodable or foreign` : ''}.`,
    printable(result.message),
  ];
  return [
    table([['station', 'load', 'optimum', 'error', 'state'], ...rows]) + cut,
    policies && policyTable(policies),
    timeline.length > 0 && eventTable(timeline),
    trackingTable(result),
    facts.filter(Boolean).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function eventTable(timeline: readonly TimelineEntry[]): string {
  const earlier = timeline.length > MOST_EVENTS ? [[`... ${timeline.length - MOST_EVENTS} earlier ones`]] : [];
  return table([['event', 'at', 'settled after'], ...earlier, ...timeline.slice(-MOST_EVENTS).map(eventRow)]);
}

function eventRow({ description, phase, atMs, recoveryMs }: TimelineEntry): string[] {
  return [
    phase === 'end' ? `over: ${description}` : description,
    seconds(atMs),
    recoveryMs === null ? 'never' : seconds(recoveryMs),
  ];
}

export function printResult(result: Result, json: boolean | undefined): Promise<void> {
  return printPieces(json ? resultPieces(result) : [summaryOf(result)]);
}

/** Prints a run's result, and makes its verdict the exit code. */
export async function presentResult(result: Result, folder: string, json: boolean | undefined): Promise<void> {
  process.exitCode = result.converged ? ExitCode.done : ExitCode.notConverged;
  await printResult(result, json);
  if (!result.converged && (json || !process.stdout.isTTY)) console.error(`faircell: ${printable(result.message)}`);
  console.error(`The result and the logs are in ${printable(folder)}`);
}
