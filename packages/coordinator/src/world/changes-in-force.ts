import type { ScenarioChange } from '@faircell/faults';

/** What a change sets: a region-file's demand, a station's cache, or its presence. */
function subjectOf(change: ScenarioChange): string {
  if (change.kind === 'demand') return `demand ${change.region} ${change.file}`;
  return `${change.kind === 'cache' ? 'cache' : 'presence'} ${change.station}`;
}

/** Of several changes to one thing, the one that began last holds. When it ends, the one before it holds again. */
export class ChangesInForce {
  private readonly bySubject = new Map<string, ScenarioChange[]>();

  /** One for each thing that is changed. */
  list(): ScenarioChange[] {
    return Array.from(this.bySubject.values(), (changes) => changes.at(-1)!);
  }

  /** The change that now holds for the same thing as this one. */
  holdingInPlaceOf(change: ScenarioChange): ScenarioChange | undefined {
    return this.bySubject.get(subjectOf(change))?.at(-1);
  }

  begin(change: ScenarioChange): void {
    const subject = subjectOf(change);
    const lasts = change.forMs === undefined && change.untilMs === undefined;
    const covered = lasts ? [] : this.othersThan(change);
    this.bySubject.set(subject, [...covered, change]);
  }

  end(change: ScenarioChange): void {
    const others = this.othersThan(change);
    if (others.length > 0) this.bySubject.set(subjectOf(change), others);
    else this.bySubject.delete(subjectOf(change));
  }

  private othersThan(change: ScenarioChange): ScenarioChange[] {
    return this.bySubject.get(subjectOf(change))?.filter((other) => other !== change) ?? [];
  }
}
