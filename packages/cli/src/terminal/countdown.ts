const REDRAW_MS = 200;
/** In a log, where every update is a line that stays. */
const RELOG_MS = 10_000;

export interface Countdown {
  /** One more is done. */
  step(): void;
  /** Clears the line, before anything else is printed. */
  stop(): void;
}

/** Shows on standard error how many of `total` are done, and the time left. */
export function countdown(label: string, total: number, doneBefore = 0): Countdown {
  const isLive = process.stderr.isTTY && process.env.TERM !== 'dumb';
  const startMs = performance.now();
  let shownMs = startMs;
  let done = doneBefore;
  const show = (): void => {
    shownMs = performance.now();
    const left =
      done > doneBefore ? `, ${roughly(((shownMs - startMs) * (total - done)) / (done - doneBefore))} left` : '';
    const line = `${label}: ${done} of ${total} (${Math.floor((100 * done) / total)}%)${left}`;
    process.stderr.write(isLive ? `\r${line}\x1b[K` : `${line}\n`);
  };
  if (done < total) show();
  return {
    step: () => {
      done++;
      if (done === total || performance.now() - shownMs >= (isLive ? REDRAW_MS : RELOG_MS)) show();
    },
    stop: () => {
      if (isLive) process.stderr.write('\r\x1b[K');
    },
  };
}

function roughly(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  if (seconds < 60) return `${seconds} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60 ? `${minutes} min ${seconds % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
