import TinyQueue from 'tinyqueue';

interface Appointment {
  atMs: number;
  order: number;
  action(): void;
}

/** What is to happen between the stations and the coordinator, in virtual time. */
export class ControlQueue {
  private readonly appointments = new TinyQueue<Appointment>([], (a, b) => a.atMs - b.atMs || a.order - b.order);
  private count = 0;

  get nextMs(): number {
    return this.appointments.peek()?.atMs ?? Number.POSITIVE_INFINITY;
  }

  schedule(atMs: number, action: () => void): void {
    this.appointments.push({ atMs, order: this.count++, action });
  }

  /** Does all that is due, and all that comes due by it. */
  runUpTo(nowMs: number): void {
    while (this.nextMs <= nowMs) this.appointments.pop()!.action();
  }
}
