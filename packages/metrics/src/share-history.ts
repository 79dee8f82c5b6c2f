import type { Experience, ShareOverTime, Tracking, TrackingRow } from '@faircell/model';
import type { LiveShares } from '@faircell/wire';
import { SHARE_NAMES, type Shares, sharesOf } from './shares.ts';
import { roundedMs } from './time.ts';

/** A stretch of time, with the mean shares in it. */
export interface Span {
  fromMs: number;
  toMs: number;
  shares: Shares;
}

export interface ShareHistoryMemory {
  /** Over the time that the result's means cover. */
  total: Span;
  /** Over all the time so far. */
  whole: Span;
  worst: Shares;
  spans: Span[];
  longestMergedMs: number;
}

/** Which measures the scenario allows. */
export interface Known {
  capacities: boolean;
  positions: boolean;
}

const MOST_SPANS = 1000;
const SHORTEST_MERGED_MS = 0.25;
/** A live figure is the mean over this long. One instant would tell more of its place in a round than of the run. */
const RECENT_MS = 1000;

/** Adds up the shares over time: as the result's `tracking`, and as the rows of tracking.csv. */
export class ShareHistory {
  private total: Span;
  private whole: Span;
  private readonly recent: Span[] = [];
  private readonly worst: Shares;
  private spans: Span[];
  /** Neighbouring spans are merged while they fit into this. A long rest thus never swallows a short outage. */
  private longestMergedMs: number;

  /** The result's means stop at `countsUntilMs`, and no span reaches across it. */
  constructor(
    private readonly countsUntilMs: number,
    memory?: ShareHistoryMemory,
  ) {
    this.total = memory?.total ?? { fromMs: 0, toMs: 0, shares: sharesOf(() => 0) };
    this.whole = memory?.whole ?? this.total;
    this.worst = sharesOf((name) => memory?.worst[name] ?? 0);
    this.spans = [...(memory?.spans ?? [])];
    this.longestMergedMs = memory?.longestMergedMs ?? SHORTEST_MERGED_MS;
  }

  /** The span must start where the last one ended. */
  add(span: Span): void {
    this.whole = merged(this.whole, span);
    this.recent.push(span);
    while (this.recent[0]!.toMs < span.toMs - RECENT_MS) this.recent.shift();
    if (span.fromMs < this.countsUntilMs) {
      this.total = this.whole;
      for (const name of SHARE_NAMES) this.worst[name] = Math.max(this.worst[name], span.shares[name]);
    }
    this.append(span);
    if (this.spans.length < MOST_SPANS) return;
    while (this.spans.length > 0.75 * MOST_SPANS) {
      this.longestMergedMs *= 2;
      for (const earlier of this.spans.splice(0)) this.append(earlier);
    }
  }

  /** `open` is the time since the last span, in which nothing has changed. */
  tracking(open: Span, known: Known): Tracking {
    const counts = open.fromMs < this.countsUntilMs;
    const total = counts ? merged(this.total, { ...open, toMs: Math.min(open.toMs, this.countsUntilMs) }) : this.total;
    const overTime = (name: keyof Shares): ShareOverTime => {
      const worst = Math.max(this.worst[name], counts ? open.shares[name] : 0);
      return { mean: Math.min(total.shares[name], worst), worst };
    };
    const experience = (misplaced: keyof Shares, overload: keyof Shares): Experience => ({
      misplaced: overTime(misplaced),
      unserved: overTime('unserved'),
      ...(known.capacities && { overload: overTime(overload) }),
    });
    return {
      durationMs: roundedMs(total.toMs),
      ...experience('misplaced', 'overload'),
      baselines: {
        even: experience('evenMisplaced', 'evenOverload'),
        ...(known.positions && { 'closest-available': experience('closestMisplaced', 'closestOverload') }),
      },
    };
  }

  live(open: Span, known: Known): LiveShares {
    const fromMs = open.toMs - RECENT_MS;
    const recent = [...this.recent, open]
      .filter(({ toMs }) => toMs > fromMs)
      .map((span) => ({ ...span, fromMs: Math.max(span.fromMs, fromMs) }))
      .reduce(merged);
    const whole = merged(this.whole, open);
    return { atMs: open.toMs, recent: columnsOf(recent.shares, known), mean: columnsOf(whole.shares, known) };
  }

  rows(open: Span, known: Known): TrackingRow[] {
    const isOnlySpan = this.spans.length === 0;
    return [...this.spans, ...(open.toMs > open.fromMs || isOnlySpan ? [open] : [])].map(
      ({ fromMs, toMs, shares }) => ({
        timeMs: roundedMs(fromMs),
        durationMs: roundedMs(roundedMs(toMs) - roundedMs(fromMs)),
        ...columnsOf(shares, known),
      }),
    );
  }

  memory(): ShareHistoryMemory {
    const { total, whole, worst, spans, longestMergedMs } = this;
    return { total, whole, worst: { ...worst }, spans: [...spans], longestMergedMs };
  }

  private append(span: Span): void {
    const last = this.spans.at(-1);
    if (last && span.toMs - last.fromMs <= this.longestMergedMs) this.spans[this.spans.length - 1] = merged(last, span);
    else this.spans.push(span);
  }
}

function columnsOf(shares: Shares, known: Known): LiveShares['recent'] {
  const { misplaced, unserved, evenMisplaced, overload, evenOverload } = shares;
  return { misplaced, unserved, evenMisplaced, ...(known.capacities && { overload, evenOverload }) };
}

/** Two spans as one, weighted by time. If neither takes any, the later one stands. */
function merged(earlier: Span, later: Span): Span {
  const durationMs = later.toMs - earlier.fromMs;
  const weight = durationMs > 0 ? (later.toMs - later.fromMs) / durationMs : 1;
  const shares = { ...earlier.shares };
  for (const name of SHARE_NAMES) shares[name] += weight * (later.shares[name] - shares[name]);
  return { fromMs: earlier.fromMs, toMs: later.toMs, shares };
}
