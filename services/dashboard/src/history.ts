import type { TimelineEntry } from '@faircell/model';
import type { History, LiveShares } from '@faircell/wire';
import type { Charts, TimedValue } from './views.ts';

export interface Sample {
  timeMs: number;
  loadError: number;
  /** Totals, so that rates stay right when samples are thinned out. */
  sent: number;
  dropped: number;
  shares: LiveShares;
}

type Shares = LiveShares['recent'];
type ShareSpan = History['tracking'][number];

export const MOST_SAMPLES = 2000;
const MOST_POINTS = 600;
/** Shares are drawn as means over at most this many slots of time, since within a round they rise and fall. */
const SHARE_SLOTS = 150;
const LEAST_SLOT_MS = 200;
const MOST_EVENTS = 100;
/** Stations report in bursts, so a rate over less time than this is mostly noise. */
const RATE_SPAN_MS = 2000;

/** Adds a sample. When there are too many, the older half loses every second one. */
export function withSample(samples: readonly Sample[], sample: Sample): Sample[] {
  const full = samples.length >= MOST_SAMPLES;
  return [...samples.filter((_, index) => !full || index % 2 === 0 || index >= MOST_SAMPLES / 2), sample];
}

/** The coordinator's history has every round but is fetched only now and then, so our own samples continue it. */
export function chartsOf(
  history: History & { samples: readonly Sample[]; timeline: readonly TimelineEntry[] },
  fromMs: number,
  toMs: number,
): Charts {
  const { samples, trace, timeline } = history;
  const tracedToMs = trace.at(-1)?.timeMs ?? Number.NEGATIVE_INFINITY;
  const errors = [...trace, ...samples.filter(({ timeMs }) => timeMs > tracedToMs)];
  const shown = (points: TimedValue[]): TimedValue[] => thinned(within(points, fromMs, toMs), fromMs, toMs);
  const spans = shareSpans(history.tracking, samples);
  const share = (name: keyof Shares): TimedValue[] => slotMeans(spans, name, fromMs, toMs);
  return {
    fromMs,
    toMs,
    loadError: shown(errors.map(({ timeMs, loadError }) => [timeMs, loadError])),
    misplaced: share('misplaced'),
    evenMisplaced: share('evenMisplaced'),
    unserved: share('unserved'),
    overload: share('overload'),
    sentPerSecond: shown(ratesOf(samples, 'sent')),
    droppedPerSecond: shown(ratesOf(samples, 'dropped')),
    events: timeline.filter(({ atMs }) => atMs >= fromMs && atMs <= toMs).slice(-MOST_EVENTS),
  };
}

function shareSpans(tracking: readonly ShareSpan[], samples: readonly Sample[]): ShareSpan[] {
  const spans = [...tracking];
  for (const { shares } of samples) {
    const last = spans.at(-1);
    const timeMs = last ? last.timeMs + last.durationMs : 0;
    if (shares.atMs > timeMs) spans.push({ timeMs, durationMs: shares.atMs - timeMs, ...shares.recent });
  }
  return spans;
}

/** One share's mean in each slot, from the slot's start. Slots keep their places as time moves on. */
function slotMeans(spans: readonly ShareSpan[], name: keyof Shares, fromMs: number, toMs: number): TimedValue[] {
  const slotMs = LEAST_SLOT_MS * 2 ** Math.max(0, Math.ceil(Math.log2((toMs - fromMs) / SHARE_SLOTS / LEAST_SLOT_MS)));
  const slots = new Map<number, { weighted: number; durationMs: number }>();
  for (const { timeMs, durationMs, [name]: share } of spans) {
    const endMs = Math.min(timeMs + durationMs, toMs);
    for (let atMs = Math.max(timeMs, fromMs); share !== undefined && atMs < endMs; ) {
      const startMs = Math.floor(atMs / slotMs) * slotMs;
      const partMs = Math.min(startMs + slotMs, endMs) - atMs;
      const sum = slots.get(startMs) ?? { weighted: 0, durationMs: 0 };
      slots.set(startMs, { weighted: sum.weighted + share * partMs, durationMs: sum.durationMs + partMs });
      atMs = startMs + slotMs;
    }
  }
  return Array.from(slots, ([startMs, sum]) => [Math.max(startMs, fromMs), sum.weighted / sum.durationMs]);
}

function ratesOf(samples: readonly Sample[], key: 'sent' | 'dropped'): TimedValue[] {
  let start = 0;
  const measurable = samples.filter(({ timeMs }) => timeMs >= samples[0]!.timeMs + RATE_SPAN_MS / 2);
  return measurable.map((sample) => {
    while (samples[start + 1]!.timeMs <= sample.timeMs - RATE_SPAN_MS) start++;
    const earlier = samples[start]!;
    // A restarted coordinator may begin from totals that it saved a little earlier.
    return [sample.timeMs, (1000 * Math.max(0, sample[key] - earlier[key])) / (sample.timeMs - earlier.timeMs)];
  });
}

/** The value that held when the span began is its first point. */
function within(points: readonly TimedValue[], fromMs: number, toMs: number): TimedValue[] {
  const before = points.findLast(([timeMs]) => timeMs <= fromMs);
  const inside = points.filter(([timeMs]) => timeMs > fromMs && timeMs <= toMs);
  return before ? [[fromMs, before[1]], ...inside] : inside;
}

/** Keeps the highest and the last point of each slot of time, so that no spike is lost and no rest is misdrawn. */
function thinned(points: TimedValue[], fromMs: number, toMs: number): TimedValue[] {
  if (points.length <= MOST_POINTS) return points;
  const slotMs = (toMs - fromMs) / (MOST_POINTS / 2 - 1);
  const slots = new Map<number, [highest: TimedValue, last: TimedValue]>();
  for (const point of points) {
    const slot = Math.floor((point[0] - fromMs) / slotMs);
    const highest = slots.get(slot)?.[0];
    slots.set(slot, [highest && highest[1] > point[1] ? highest : point, point]);
  }
  return [...new Set([...slots.values()].flat())];
}
