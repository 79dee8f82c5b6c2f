import { formatDuration, formatFraction } from '@faircell/model';
import type { LinkScope, TimedEvent } from './events.ts';
import type { Timing } from './timing.ts';

/** An event in a few words, without its timing. */
export function describeEvent(event: TimedEvent): string {
  switch (event.kind) {
    case 'loss':
      return `${formatFraction(event.rate)} loss ${scope(event)}`;
    case 'burst-loss':
      return `${formatFraction(event.rate)} loss in bursts of ${event.length} ${scope(event)}`;
    case 'duplicate':
      return `${formatFraction(event.rate)} duplication ${scope(event)}`;
    case 'corrupt':
      return `${formatFraction(event.rate)} corruption ${scope(event)}`;
    case 'rate-limit':
      return `at most ${event.perSecond} messages a second, ${event.queue} queued, ${scope(event)}`;
    case 'delay': {
      const spread =
        event.distribution === 'constant'
          ? ''
          : ` (${event.distribution}, jitter ${formatDuration(event.jitterMs)}${event.reorder ? ', reordering' : ''})`;
      const share = event.rate === undefined ? '' : ` of ${formatFraction(event.rate)} of messages`;
      return `${formatDuration(event.delayMs)} delay${spread}${share} ${scope(event)}`;
    }
    case 'partition':
      return `${event.stations.join(', ')} ${event.oneWay ? 'cannot reach' : 'cut off from'} the rest`;
    case 'crash':
      return `${event.station} crashed`;
    case 'restart':
      return `${event.station} restarted`;
    case 'pause':
      return `${event.station} paused`;
    case 'slow':
      return `${event.station} ${event.factor} times slower`;
    case 'demand':
      return `demand for ${event.file} in region ${event.region} is ${event.value}`;
    case 'cache':
      return `${event.station} caches ${event.files.join(', ') || 'nothing'}`;
    case 'join':
      return `${event.station} joined`;
    case 'leave':
      return `${event.station} left`;
  }
}

/** Such as `, for 2s every 10s, 6 times`, to follow a description. Nothing for an event that occurs once. */
export function describeRecurrence({ forMs, everyMs, times }: Timing): string {
  if (everyMs === undefined) return '';
  const length = forMs === undefined ? '' : `for ${formatDuration(forMs)} `;
  return `, ${length}every ${formatDuration(everyMs)}${times === undefined ? '' : `, ${times} times`}`;
}

function scope({ from, to, station }: LinkScope): string {
  if (station !== undefined) return `to and from ${station}`;
  if (from === undefined && to === undefined) return 'on every link';
  return [from !== undefined && `from ${from}`, to !== undefined && `to ${to}`].filter(Boolean).join(' ');
}
