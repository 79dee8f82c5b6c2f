import { isCut, type LinkState, linkStateAt, parseEvents } from '@faircell/faults';
import { inlineDocument, type LinkResult, NO_DEMAND } from '@faircell/model';
import type { ListedFault, Network } from '@faircell/wire';
import type { Impairment } from './views.ts';

const DRAWN_KINDS = new Set<unknown>(['loss', 'burst-loss', 'corrupt', 'delay', 'rate-limit', 'partition']);

/** What the faults do to each directed link at this moment, by the same rules that the stations apply. */
export function impairmentsOf(
  { stations, links }: Network,
  faults: readonly ListedFault[],
  traffic: readonly Pick<LinkResult, 'from' | 'to' | 'silent'>[],
  nowMs: number,
): Impairment[] {
  const written = faults.map(({ event }) => event).filter(({ kind }) => DRAWN_KINDS.has(kind));
  const events = parseEvents(inlineDocument(written, 'the faults'), {
    stations,
    regions: [],
    demand: NO_DEMAND,
    frames: [],
  });
  const silent = new Set(traffic.filter((link) => link.silent).map(({ from, to }) => JSON.stringify([from, to])));
  const impairment = (from: string, to: string): Impairment => {
    const state = linkStateAt(events, from, to, nowMs);
    const cut = isCut(state) || silent.has(JSON.stringify([from, to]));
    return {
      from,
      to,
      loss: lossOf(state),
      delayMs: state.delay?.delayMs ?? 0,
      limited: state['rate-limit'] !== undefined,
      cut,
    };
  };
  return links
    .flatMap(([a, b]) => [impairment(stations[a]!.id, stations[b]!.id), impairment(stations[b]!.id, stations[a]!.id)])
    .filter(({ loss, delayMs, limited, cut }) => loss > 0 || delayMs > 0 || limited || cut);
}

function lossOf({ loss, corrupt, 'burst-loss': burst }: LinkState): number {
  const inBursts = burst ? burst.rate * burst.badLoss + (1 - burst.rate) * burst.goodLoss : 0;
  return Number((1 - (1 - (loss?.rate ?? 0)) * (1 - (corrupt?.rate ?? 0)) * (1 - inBursts)).toPrecision(4));
}
