const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** To the microsecond. */
export function roundedMs(timeMs: number): number {
  return Math.round(timeMs * 1000) / 1000;
}

/** The nth of a sequence that spreads evenly over 0 to 1 and never repeats, so it keeps step with no pace. */
export function scattered(n: number): number {
  return (n * GOLDEN_RATIO) % 1;
}
