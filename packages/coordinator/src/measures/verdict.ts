import { formatDuration, type Outcome, outcomeOf, type Result } from '@faircell/model';

const MOST_NAMED = 12;

function some(names: readonly string[]): string {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  return `${names.slice(0, MOST_NAMED).join(', ')}${more}`;
}

/** The outcome as a sentence, followed by the silent links, the missing stations and the hit ratio. */
export function messageFor(result: Omit<Result, 'message'>): string {
  const error = `a load error of ${result.loadError.toExponential(1)}`;
  const sentences: Record<Outcome, string> = {
    converged: `Converged in ${result.rounds} rounds, with ${error}.`,
    running: `Running: round ${result.rounds}, with ${error}.`,
    'wrong-loads': `Not converged: the stations settled with ${error}, above the tolerance of ${result.tolerance}.`,
    'silent-links': `Not converged: the stations settled without hearing from each other, with ${error}.`,
    stalled: `Not converged: no more progress after ${result.rounds} rounds, with ${error}.`,
    timeout: `Not converged: timed out after ${formatDuration(Math.round(result.timeMs / 10) * 10)}, in round ${result.rounds}, with ${error}.`,
    'cut-off': `Not converged: cut off by --max-rounds after ${result.rounds} rounds, with ${error}.`,
    interrupted: `Not converged: interrupted in round ${result.rounds}, with ${error}.`,
  };
  const silent = result.links.filter(({ silent }) => silent).map(({ from, to }) => `${from} -> ${to}`);
  const named = (...states: string[]): string[] =>
    result.stations.filter(({ state }) => states.includes(state)).map(({ id }) => id);
  const { hitRatio } = result.demand;
  const unobservedMs = result.tracking?.unobservedMs;
  const down = named('down', 'paused');
  const unheard = named('waiting');
  return [
    sentences[outcomeOf(result)],
    silent.length > 0 && `Silent links: ${some(silent)}.`,
    down.length > 0 && `Down: ${some(down)}.`,
    unheard.length > 0 && `No report from: ${some(unheard)}.`,
    unobservedMs && `The measures miss ${formatDuration(Math.ceil(unobservedMs))} in which the coordinator was away.`,
    hitRatio !== undefined && `Hit ratio: ${(100 * hitRatio).toFixed(1)}%.`,
  ]
    .filter(Boolean)
    .join(' ');
}
