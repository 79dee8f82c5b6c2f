import type { Member } from '@faircell/station';

export interface DriverSurroundings {
  nowMs(): number;
  /** Without NATS, silence says nothing about the neighbours, so stations stand still. */
  mayTick(): boolean;
  onError(error: unknown): void;
}

/** Node's timers overflow beyond 2^31 ms. */
const LONGEST_TIMER_MS = 60_000;

/** Ticks one station by the wall clock. */
export class Driver {
  private timer: NodeJS.Timeout | undefined;
  private timerAtMs = Number.POSITIVE_INFINITY;
  private tickQueued = false;

  constructor(
    private readonly member: Member,
    private readonly around: DriverSurroundings,
  ) {}

  /** Ticks after the input that is waiting has been read, so that a busy process does not take it for silence. */
  wake(): void {
    if (this.tickQueued) return;
    this.tickQueued = true;
    setImmediate(this.tick);
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private readonly tick = (): void => {
    this.tickQueued = false;
    if (!this.around.mayTick()) return;
    try {
      const nowMs = this.around.nowMs();
      this.schedule(this.member.tick(nowMs), nowMs);
    } catch (error) {
      this.around.onError(error);
    }
  };

  /** An early tick is harmless, so a timer is set anew only to bring it forward. */
  private schedule(atMs: number, nowMs: number): void {
    if (atMs <= nowMs) this.wake();
    if (atMs <= nowMs || atMs >= this.timerAtMs) return;
    clearTimeout(this.timer);
    this.timerAtMs = atMs;
    this.timer = setTimeout(this.ring, Math.min(Math.ceil(atMs - nowMs), LONGEST_TIMER_MS));
  }

  private readonly ring = (): void => {
    this.timerAtMs = Number.POSITIVE_INFINITY;
    this.wake();
  };
}
