/** A station reports at least once a second. */
const VANISHED_AFTER_MS = 5000;
/** Time in which the coordinator itself was held up does not count against the stations. */
const LONGEST_COUNTED_STEP_MS = 500;

/** Which process speaks for each station, and how long it has been silent. */
export class Roll {
  private readonly present = new Map<string, { instance: string; replaced: Set<string> }>();
  private readonly silentMs = new Map<string, number>();
  private countedAtMs = performance.now();

  has(id: string): boolean {
    return this.present.has(id);
  }

  /** False if a newer process has taken this station over. */
  answer(id: string, instance: string): boolean {
    const entry = this.present.get(id) ?? { instance, replaced: new Set<string>() };
    this.present.set(id, entry);
    if (entry.replaced.has(instance)) return false;
    if (entry.instance !== instance) entry.replaced.add(entry.instance);
    entry.instance = instance;
    this.silentMs.set(id, 0);
    return true;
  }

  /** Lets time pass, and names those that have been silent for too long with no excuse. */
  vanished(ids: Iterable<string>, excused: (id: string) => boolean): string[] {
    const stepMs = Math.min(performance.now() - this.countedAtMs, LONGEST_COUNTED_STEP_MS);
    this.countedAtMs = performance.now();
    return [...ids].filter((id) => {
      const silentMs = excused(id) ? 0 : (this.silentMs.get(id) ?? 0) + stepMs;
      this.silentMs.set(id, silentMs);
      return silentMs >= VANISHED_AFTER_MS;
    });
  }
}
