import type { Attempt } from '@faircell/coordinator';

/** A look costs about as much as a round, and the samples of all rounds since the last one wait in memory for it. */
const ROUNDS_PER_LOOK = 20;
const SHORTEST_INTERVAL_MS = 20;
/** With looks ever further apart, a method that only creeps would seem to make progress at each of them. */
const LONGEST_INTERVAL_MS = 2000;
/** A run goes on until the look after its end, which is at most this share of its length. */
const MOST_OVERRUN = 1 / 4;
/** A last look just before an event notes what had settled by then. */
const LAST_LOOK_MS = 0.5;
const SHORTEST_STEP_MS = 0.001;

/** Decides when a simulated coordinator next collects the reports and judges them. */
export class Looks {
  private last = { atMs: 0, rounds: 0 };
  private intervalMs = SHORTEST_INTERVAL_MS;

  /** Call it once after each look. */
  planNext(nowMs: number, attempt: Attempt | undefined): number {
    if (!attempt) return nowMs + SHORTEST_INTERVAL_MS;
    const { observer, experiment, world } = attempt.director;
    const rounds = observer.rounds();
    const roundMs =
      rounds > this.last.rounds ? (nowMs - this.last.atMs) / (rounds - this.last.rounds) : Number.POSITIVE_INFINITY;
    // The last look of a run with a limit on rounds falls soon after the last of them.
    const roundsLeft = (experiment.settings.maxRounds ?? Number.POSITIVE_INFINITY) - rounds;
    const wantedMs = roundMs * Math.min(ROUNDS_PER_LOOK, Math.max(roundsLeft, 1));
    // An event may wake stations that have been at rest, so the intervals start short again after it.
    const sinceEventMs = attempt.nowMs() - world.sinceMs;
    const mostMs = Math.min(2 * this.intervalMs, MOST_OVERRUN * sinceEventMs, LONGEST_INTERVAL_MS);
    this.intervalMs = Math.max(SHORTEST_INTERVAL_MS, Math.floor(Math.min(wantedMs, mostMs)));
    this.last = { atMs: nowMs, rounds };
    return Math.min(nowMs + this.intervalMs, nextAppointmentMs(nowMs, attempt));
  }
}

/** The coordinator also looks at the very moment of each event, and of the timeout. */
function nextAppointmentMs(nowMs: number, attempt: Attempt): number {
  const { nextChangeMs, experiment } = attempt.director;
  const { timeoutMs = Number.POSITIVE_INFINITY } = experiment.settings;
  const ahead = [nextChangeMs - LAST_LOOK_MS, nextChangeMs, timeoutMs].filter((atMs) => atMs > attempt.nowMs());
  const dueMs = attempt.startedAtEpochMs + Math.min(...ahead);
  return dueMs > nowMs ? dueMs : nowMs + SHORTEST_STEP_MS;
}
