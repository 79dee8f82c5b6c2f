import type { Outage } from '../charts/time-axis.ts';

export interface Happening {
  atMs: number;
  kind: string;
  phase: string;
  description: string;
  station?: string;
}

const OUTAGE_KINDS = new Set(['crash', 'pause', 'leave', 'down', 'partition']);
/** For each kind of entry that brings a station back, the outages that it ends. */
const ENDED_BY = new Map([
  ['restart', ['crash', 'pause', 'down']],
  ['up', ['down']],
  ['join', ['leave']],
]);

/** The times in which a station was away or the network was cut. One that never ended lasts until `endMs`. */
export function outagesOf(timeline: readonly Happening[], endMs: number): Outage[] {
  const outages: Outage[] = [];
  let open: Happening[] = [];
  const close = (ended: readonly Happening[], toMs: number): void => {
    for (const { atMs, station } of ended) outages.push({ fromMs: atMs, toMs, station });
    open = open.filter((start) => !ended.includes(start));
  };
  for (const entry of timeline) {
    const isEndedBy = (start: Happening): boolean =>
      entry.phase === 'end'
        ? start.description === entry.description
        : start.station === entry.station && ENDED_BY.get(entry.kind)?.includes(start.kind) === true;
    close(open.filter(isEndedBy), entry.atMs);
    if (entry.phase === 'start' && OUTAGE_KINDS.has(entry.kind)) open.push(entry);
  }
  close(open, endMs);
  return outages.filter(({ fromMs, toMs }) => toMs > fromMs);
}
