import type { StoryEvent } from '../story.ts';

const short = (value: number): string => String(Number(value.toPrecision(7)));

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const duration = (ms: number): string =>
  ms < 1000 ? `${Number(ms.toPrecision(3))} ms` : `${Number((ms / 1000).toPrecision(3))} s`;

export function sentenceFor(event: Exclude<StoryEvent, { kind: 'timeout' }>): string {
  switch (event.kind) {
    case 'started':
    case 'reseeded': {
      const shares = `shares ${counted(event.buckets, 'bucket')} with ${event.neighbours.join(', ')}`;
      const what = event.kind === 'started' ? 'started' : 'got a new assignment, and goes on';
      return `${what} with load ${short(event.load)}; ${event.neighbours.length ? shares : 'no neighbours'}`;
    }
    case 'round': {
      const wait = event.heldUpBy === undefined ? '' : `; held up ${duration(event.heldUpMs)} by ${event.heldUpBy}`;
      return `round ${event.round}: load ${short(event.load)}, residual ${event.residual.toExponential(1)}${wait}`;
    }
    case 'settled':
      return `settled in round ${event.round} with load ${short(event.load)}`;
    case 'woke':
      return `woke in round ${event.round}`;
    case 'waiting':
      return `has waited over a second for round ${event.round} from ${event.neighbours.join(', ')}`;
    case 'down':
      return `lost ${event.neighbour}: taking over the demand shared with it`;
    case 'up':
      return `${event.neighbour} is back`;
    case 'restarted':
      return `${event.neighbour} has restarted with no memory`;
    case 'caught-up':
      return `skipped to round ${event.round}, where ${event.neighbour} is`;
  }
}
