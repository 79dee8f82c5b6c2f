import type { Update } from '@faircell/wire';
import type { Overlap } from '../neighbourhood/overlap.ts';
import { Link } from './link.ts';
import { NOTICEABLE_LOSS_ODDS } from './quality.ts';
import type { Conditions } from './timers.ts';

/** All of a station's links, and the conditions that they have in common. */
export class Links {
  /** In the order of the neighbours' ids. */
  all: readonly Link[] = [];
  private byId = new Map<string, Link>();
  /** A link that is dropped and made again must count on, or its messages would pass for old ones. */
  private lastSequences: Map<string, number> | undefined = undefined;
  private readonly shared: Conditions;

  constructor(paceMs: number, deadAfterMs: number) {
    this.shared = { paceMs, deadAfterMs, lossOdds: 0, roundTripMs: 0, resending: false };
  }

  get conditions(): Readonly<Conditions> {
    return this.shared;
  }

  get lossy(): boolean {
    return this.shared.lossOdds > 0;
  }

  to(id: string): Link | undefined {
    return this.byId.get(id);
  }

  /** Keeps a link for each overlap. Returns those that are new or have a new layout, which it has opened afresh. */
  follow(overlaps: readonly Overlap[], openingFor: (overlap: Overlap) => Update, nowMs: number): Link[] {
    for (const { id, sequence } of this.all) {
      this.lastSequences ??= new Map();
      this.lastSequences.set(id, sequence);
    }
    const opened: Link[] = [];
    this.all = overlaps.map((overlap) => {
      const known = this.byId.get(overlap.id);
      if (known?.layout === overlap.layout) return known;
      known?.reopen(openingFor(overlap));
      const link = known ?? new Link(overlap, openingFor(overlap), this.lastSequences?.get(overlap.id) ?? 0, nowMs);
      opened.push(link);
      return link;
    });
    this.byId = new Map(this.all.map((link) => [link.id, link]));
    return opened;
  }

  /** Gives up the first live neighbour that has been silent for too long, if there is one. */
  giveUpOne(nowMs: number): Link | undefined {
    for (const link of this.all) {
      if (!link.hasTimedOut(this.shared, nowMs)) continue;
      const wasLive = link.isLive;
      link.giveUp();
      if (wasLive) return link;
    }
    return undefined;
  }

  /** Brings the conditions up to date with what the live links have measured. */
  measure(): void {
    const { shared } = this;
    let worstOdds = 0;
    let roundTripMs = 0;
    for (const { isLive, quality } of this.all) {
      if (!isLive) continue;
      worstOdds = Math.max(worstOdds, quality.lossOdds);
      roundTripMs = Math.max(roundTripMs, quality.roundTripMs);
    }
    const lossy = worstOdds > NOTICEABLE_LOSS_ODDS;
    // A small drift in the figures can wait for each link's next message.
    const otherRules = lossy !== this.lossy || (roundTripMs === 0) !== (shared.roundTripMs === 0);
    shared.lossOdds = lossy ? worstOdds : 0;
    shared.roundTripMs = roundTripMs;
    if (otherRules) this.replan();
  }

  setPace(paceMs: number): void {
    this.shared.paceMs = paceMs;
    this.replan();
  }

  setResending(resending: boolean): void {
    if (resending === this.shared.resending) return;
    this.shared.resending = resending;
    this.replan();
  }

  private replan(): void {
    for (const link of this.all) link.replan(this.shared);
  }
}
