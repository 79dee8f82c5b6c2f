import type { LinkCounts } from '@faircell/model';
import type { SampleRows } from './samples.ts';

/** What a station tells the coordinator. Counts are totals since `instance` began, so a lost report loses nothing. */
export interface Report {
  id: string;
  /** Tells one process of this station from the next. */
  instance: string;
  pid?: number;
  /** The assignment that it works on, and the topology in it. */
  revision: string;
  topologyRevision: number;
  atMs: number;
  /** Undefined while it is crashed. */
  life?: Life;
  /** Its rounds since the last report that arrived. */
  samples: SampleRows;
  /** The size of all the messages that `links` counts as sent. */
  bytes: number;
  /** To each neighbour, its counts in the order of `LINK_COUNT_KEYS`. */
  links: [string, ...number[]][];
  discarded: Discarded;
}

export interface Life {
  startedAtMs: number;
  round: number;
  load: number;
  residual: number;
  /** Undefined while it works. */
  settledAtMs?: number;
  inLockStep: boolean;
  /** The y of each bucket of its topology. */
  amounts: number[];
  /** Neighbours that it does without, and those of them that it no longer hears. */
  lost: string[];
  silent: string[];
}

export interface Discarded {
  undecodable: number;
  stale: number;
  foreign: number;
}

export const LINK_COUNT_KEYS = [
  'sent',
  'resent',
  'dropped',
  'lost',
  'cut',
  'overflowed',
  'duplicated',
  'corrupted',
  'reordered',
  'delayed',
  'meanDelayMs',
  'maxDelayMs',
] as const satisfies (keyof LinkCounts)[];

/** In the order of `LINK_COUNT_KEYS`. Looking each key up would take a tenth of a simulation's time. */
export function linkRowOf(to: string, counts: LinkCounts): Report['links'][number] {
  const { sent, resent, dropped, lost, cut, overflowed, duplicated, corrupted, reordered, delayed } = counts;
  const { meanDelayMs, maxDelayMs } = counts;
  return [
    to,
    sent,
    resent,
    dropped,
    lost,
    cut,
    overflowed,
    duplicated,
    corrupted,
    reordered,
    delayed,
    meanDelayMs,
    maxDelayMs,
  ];
}
