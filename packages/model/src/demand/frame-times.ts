import { between } from './snapshot.ts';

/** Two frames, as indices into the frame times, and how far a moment is on the way from one to the other. */
export interface FrameSpan {
  before: number;
  after: number;
  /** From 0 up to 1. It is 0 at a frame's own time, and after the last. */
  weight: number;
}

export function frameSpanAt(timesMs: readonly number[], atMs: number): FrameSpan {
  let before = 0;
  let after = timesMs.length - 1;
  if (atMs <= timesMs[before]!) return { before, after: before, weight: 0 };
  if (atMs >= timesMs[after]!) return { before: after, after, weight: 0 };
  while (after - before > 1) {
    const middle = (before + after) >> 1;
    if (timesMs[middle]! <= atMs) before = middle;
    else after = middle;
  }
  return { before, after, weight: (atMs - timesMs[before]!) / (timesMs[after]! - timesMs[before]!) };
}

/** What moves linearly from each frame's value to the next, and stays after the last. */
export function interpolate(timesMs: readonly number[], values: ArrayLike<number>, atMs: number): number {
  const { before, after, weight } = frameSpanAt(timesMs, atMs);
  return between(values[before]!, values[after]!, weight);
}
