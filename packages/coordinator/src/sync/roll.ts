import type { Batch } from '@faircell/wire';

/** A station process syncs at least once a second, and repeats a request after two. */
const VANISHED_AFTER_MS = 5000;
/** Time in which the coordinator itself was held up does not count against the stations. */
const LONGEST_COUNTED_STEP_MS = 500;

/** A station process, as the coordinator knows it. */
interface Caller {
  ids: Set<string>;
  lastBatch: number;
  /** When it last called, by the time that counts. */
  calledAtMs: number;
  /** Its reports tell the whole story up to this time on the run's clock. */
  reportedUpToMs: number;
}

export type Admission =
  | { kind: 'new' | 'repeated' | 'unknown' }
  /** A newer process has taken this station over. */
  | { kind: 'replaced'; id: string };

const newCaller = (): Caller => ({ ids: new Set(), lastBatch: 0, calledAtMs: 0, reportedUpToMs: 0 });

/** Which process speaks for each station, how far its reports reach, and how long it has been silent. */
export class Roll {
  /** Stands in for the processes that have never called. */
  private readonly nobody = newCaller();
  private readonly callers = new Map<string | undefined, Caller>([[undefined, this.nobody]]);
  private readonly speakers = new Map<string, string | undefined>();
  private readonly replaced = new Map<string, string>();
  /** When each station last had a reason to be silent, by the time that counts. */
  private readonly excusedAtMs = new Map<string, number>();
  private countedMs = 0;
  private lookedAtMs: number | undefined;

  /** Stations for which no process has called. */
  get missing(): ReadonlySet<string> {
    return this.nobody.ids;
  }

  /** All stations that are expected. */
  ids(): Iterable<string> {
    return this.speakers.keys();
  }

  expects(id: string): boolean {
    return this.speakers.has(id);
  }

  speaksFor(instance: string, id: string): boolean {
    return this.speakers.get(id) === instance;
  }

  reportedUpToMs(id: string): number {
    return this.callerOf(id).reportedUpToMs;
  }

  /** How far the reports of all stations reach, but for those that are excused. */
  allReportedUpToMs(isExcused: (id: string) => boolean): number {
    let earliestMs = Number.POSITIVE_INFINITY;
    for (const { ids, reportedUpToMs } of this.callers.values()) {
      for (const id of ids) {
        if (reportedUpToMs >= earliestMs) break;
        if (!isExcused(id)) earliestMs = reportedUpToMs;
      }
    }
    return earliestMs;
  }

  /** Stations that have been silent for too long, since they last had an excuse. */
  overdue(): string[] {
    const isLongAgo = (atMs: number): boolean => this.countedMs - atMs >= VANISHED_AFTER_MS;
    const silent = [...this.callers.values()].filter(({ calledAtMs }) => isLongAgo(calledAtMs));
    return silent.flatMap(({ ids }) => [...ids]).filter((id) => isLongAgo(this.excusedAtMs.get(id) ?? 0));
  }

  expect(ids: Iterable<string>): void {
    for (const id of ids) {
      if (this.speakers.has(id)) continue;
      this.speakers.set(id, undefined);
      this.nobody.ids.add(id);
      if (this.countedMs > 0) this.excusedAtMs.set(id, this.countedMs);
    }
  }

  /** A batch is new only if the coordinator has all that came before it. */
  admit(instance: string, { number, ids }: Batch): Admission {
    const lost = this.replaced.get(instance);
    if (lost !== undefined) return { kind: 'replaced', id: lost };
    const caller = this.callers.get(instance) ?? (ids && this.enrol(instance, ids));
    if (!caller) return { kind: 'unknown' };
    caller.calledAtMs = this.countedMs;
    if (number <= caller.lastBatch) return { kind: 'repeated' };
    if (number > caller.lastBatch + 1 && !ids) return { kind: 'unknown' };
    caller.lastBatch = number;
    return { kind: 'new' };
  }

  noteReports(instance: string, upToMs: number): void {
    this.callers.get(instance)!.reportedUpToMs = upToMs;
  }

  /** The run's clock starts anew. */
  forgetReports(): void {
    for (const caller of this.callers.values()) caller.reportedUpToMs = 0;
  }

  /** Lets time pass. It counts only while the coordinator is `listening`, and not against the `excused`. */
  countSilence(nowMs: number, listening: boolean, excused: Iterable<string>): void {
    this.countedMs += Math.min(nowMs - (this.lookedAtMs ?? nowMs), LONGEST_COUNTED_STEP_MS);
    this.lookedAtMs = nowMs;
    if (!listening) for (const caller of this.callers.values()) caller.calledAtMs = this.countedMs;
    for (const id of excused) this.excusedAtMs.set(id, this.countedMs);
  }

  private callerOf(id: string): Caller {
    return this.callers.get(this.speakers.get(id))!;
  }

  private enrol(instance: string, ids: readonly string[]): Caller {
    const caller = { ...newCaller(), ids: new Set(ids) };
    for (const id of caller.ids) {
      const before = this.speakers.get(id);
      const { ids: left } = this.callerOf(id);
      left.delete(id);
      this.speakers.set(id, instance);
      if (before === undefined) continue;
      this.replaced.set(before, id);
      if (left.size === 0) this.callers.delete(before);
    }
    this.callers.set(instance, caller);
    return caller;
  }
}
