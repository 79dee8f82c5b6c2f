import type { TimedEvent } from '@faircell/faults';
import type { Settings } from '@faircell/runs';

const LEAST_PATIENCE_MS = 20_000;
const PATIENCE_ROUNDS = 3000;
/** An improvement smaller than this is noise. */
const PROGRESS = 0.99;

/** Tells when a run has stopped making progress: neither its load error nor its residual reaches a new low. */
export class Progress {
  private bestError = Number.POSITIVE_INFINITY;
  private bestResidual = Number.POSITIVE_INFINITY;
  private improved: { atMs: number; rounds: number };
  private stepped: { atMs: number; rounds: number; steps: number };

  constructor(sinceMs: number) {
    this.improved = { atMs: sinceMs, rounds: 0 };
    this.stepped = { atMs: sinceMs, rounds: 0, steps: 0 };
  }

  /** `steps` adds up all stations' rounds: the highest round alone may be that of a small part that has finished. */
  note(loadError: number, residual: number, rounds: number, steps: number, nowMs: number): void {
    if (steps !== this.stepped.steps) this.stepped = { atMs: nowMs, rounds, steps };
    if (loadError >= this.bestError * PROGRESS && residual >= this.bestResidual * PROGRESS) return;
    this.bestError = Math.min(this.bestError, loadError);
    this.bestResidual = Math.min(this.bestResidual, residual);
    this.improved = { atMs: nowMs, rounds };
  }

  hasStalled({ paceMs, deadAfterMs }: Settings, inForce: Iterable<TimedEvent>, nowMs: number): boolean {
    // Faults make rounds slow, and patience grows with them.
    let roundMs = paceMs;
    let delivered = 1;
    for (const event of inForce) {
      if (event.kind === 'delay') roundMs += event.delayMs + 3 * event.jitterMs;
      if (event.kind === 'rate-limit') roundMs += ((event.queue + 1) * 1000) / event.perSecond;
      const lossy = event.kind === 'loss' || event.kind === 'burst-loss' || event.kind === 'corrupt';
      if (lossy && event.rate < 1) delivered = Math.max(Math.min(delivered, 1 - event.rate), 0.02);
    }
    const patienceMs = Math.max(LEAST_PATIENCE_MS, 5 * deadAfterMs, 30 * roundMs) / delivered;
    const waitedMs = nowMs - this.improved.atMs;
    if (nowMs - this.stepped.atMs > patienceMs) return true;
    // A large network on a small machine may take seconds over each round, so time alone proves nothing.
    if (waitedMs > 20 * patienceMs && this.stepped.rounds - this.improved.rounds > PATIENCE_ROUNDS / 10) return true;
    const spun = this.stepped.rounds - this.improved.rounds > PATIENCE_ROUNDS / delivered;
    return spun && waitedMs > Math.max(3 * deadAfterMs, 30 * roundMs);
  }
}
