import { isLinkFault, type LinkFault, type Partition, type TimedEvent } from './events.ts';
import { activeEvents } from './timing.ts';

/** The faults on one directed link at one moment. Of several of a kind, the one that began last holds. */
export type LinkState = { [Kind in LinkFault['kind']]?: Extract<LinkFault, { kind: Kind }> } & {
  partition?: Partition;
};

export const NO_FAULTS: LinkState = stateOf(new Map());

/** Every state has the same keys in the same order, which keeps reading them fast. */
function stateOf(latest: ReadonlyMap<string, LinkFault | Partition>): LinkState {
  const kinds = ['partition', 'burst-loss', 'loss', 'rate-limit', 'duplicate', 'corrupt', 'delay'];
  return Object.fromEntries(kinds.map((kind) => [kind, latest.get(kind)]));
}

/** The faults come in the order in which they began. */
export function stateUnder(faults: readonly (LinkFault | Partition)[]): LinkState {
  return faults.length === 0 ? NO_FAULTS : stateOf(new Map(faults.map((fault) => [fault.kind, fault])));
}

export function touchesLink(event: TimedEvent, from: string, to: string): event is LinkFault | Partition {
  if (event.kind === 'partition') {
    const fromInside = event.stations.includes(from);
    return fromInside !== event.stations.includes(to) && (fromInside || !event.oneWay);
  }
  if (!isLinkFault(event)) return false;
  if (event.station !== undefined) return event.station === from || event.station === to;
  return (event.from ?? from) === from && (event.to ?? to) === to;
}

export function linkStateAt(events: readonly TimedEvent[], from: string, to: string, nowMs: number): LinkState {
  return stateUnder(activeEvents(events, nowMs).filter((event) => touchesLink(event, from, to)));
}

/** Nothing at all gets through. */
export function isCut(state: LinkState): boolean {
  const burst = state['burst-loss'];
  if (burst?.badLoss === 1 && burst.goodLoss === 1) return true;
  return state.partition !== undefined || state.loss?.rate === 1 || state.corrupt?.rate === 1;
}
