import type { StationView } from '@faircell/methods';
import type { StationSettings, Update } from '@faircell/wire';
import { leastRoundMs, timeoutMs } from './free-running.ts';
import type { Link } from './link.ts';
import type { Neighbourhood } from './neighbourhood.ts';
import { residualOf, restingThreshold } from './residual.ts';
import type { StoryEvent } from './story.ts';

/** When a station computes its next round, and when it rests. */
export class Rounds {
  round = 0;
  residual = 1;
  settled = false;
  /** Rounds use exactly their own updates. Under `proceed` that lasts until something first goes missing. */
  inLockStep = true;
  /** The links that work both ways. */
  live: Link[] = [];
  /** Something has arrived or been computed since the residual was last checked at rest. */
  unchecked = true;
  private calm = 0;
  /** Rounds in a row in which this station and its neighbours were calm, and only waited for others further off. */
  private idleRounds = 0;

  constructor(
    private readonly neighbourhood: Neighbourhood,
    private readonly step: (station: StationView) => void,
    private readonly settings: StationSettings,
    private readonly tell: (event: StoryEvent) => void,
    private steppedAtMs: number,
  ) {}

  /** The network has changed, so no calm so far counts. */
  disturb(live: Link[]): void {
    this.live = live;
    this.calm = 0;
    this.idleRounds = 0;
    this.unchecked = true;
    this.setSettled(false);
  }

  /** After a restart or a partition, the side that is behind takes on the other's round number and keeps its state. */
  skipTo(round: number): void {
    this.round = round;
    this.disturb(this.live);
    for (const link of this.live) {
      const update = { calm: 0, payload: link.latest.payload };
      link.offer(update, update);
    }
  }

  /** A station rests when all is calm, and wakes for a neighbour that goes on. So all end in the same round. */
  wantsRound(): boolean {
    const { calmToRest, round, inLockStep } = this;
    if (this.live.length > 0 && this.calm < calmToRest) return true;
    return this.live.some(
      (link) => link.calm < calmToRest || (inLockStep && (link.round > round || !link.holds(round))),
    );
  }

  awaitsUpdates(): boolean {
    if (this.settled || !this.inLockStep) return false;
    for (let at = 0; at < this.live.length; at++) if (!this.live[at]!.holds(this.round)) return true;
    return false;
  }

  nextRoundAtMs(lossy: boolean): number {
    if (this.unchecked && !this.wantsRound()) this.checkAtRest();
    this.setSettled(!this.wantsRound());
    if (this.settled) return Number.POSITIVE_INFINITY;
    const { paceMs, onLoss } = this.settings;
    const missing = this.missing();
    const leastMs = this.inLockStep
      ? paceMs
      : Math.max(paceMs, leastRoundMs(this.live, this.isIdle() ? this.idleRounds : 0));
    if (missing.length === 0) return this.steppedAtMs + leastMs;
    if (onLoss === 'wait') return Number.POSITIVE_INFINITY;
    return this.steppedAtMs + Math.max(leastMs, paceMs + timeoutMs(this.live, missing, lossy, this.steppedAtMs));
  }

  advance(nowMs: number): void {
    const { neighbourhood, live, threshold } = this;
    const { view } = neighbourhood;
    const missing = this.missing();
    if (missing.length > 0) {
      this.inLockStep = false;
      this.tell({ kind: 'timeout', round: this.round, neighbours: missing.map(({ id }) => id) });
    }
    let calm = this.calm;
    for (const link of live) {
      const update = this.absorb(link);
      calm = Math.min(calm, update?.calm ?? link.calm);
      link.dropUpdatesUpTo(this.inLockStep ? this.round : link.newestUpdate);
    }
    const residual = residualOf(view, neighbourhood.ties.values());
    const before = view.buckets.map(({ amount }) => amount);
    const loadBefore = view.own.load;

    view.round = ++this.round;
    this.step(view);
    neighbourhood.measure();

    const moved = view.buckets.reduce((sum, { amount }, at) => sum + Math.abs(amount - before[at]!), 0);
    this.residual = Math.max(residual, moved / (Math.max(view.own.load, loadBefore) || 1));
    calm = this.residual <= threshold ? calm + 1 : 0;
    this.idleRounds = calm > 1 && calm === this.calm ? this.idleRounds + 1 : 0;
    this.calm = calm;
    this.steppedAtMs = nowMs;
    this.unchecked = true;
    for (const link of live) link.offer({ calm, payload: neighbourhood.payloadFor(link.tie, false) });
    this.tell({ kind: 'round', round: this.round, load: view.own.load, residual: this.residual });
  }

  /** With this much calm, every station of the network has had a small residual at one time. */
  private get calmToRest(): number {
    return this.neighbourhood.view.diameter + 2;
  }

  private get threshold(): number {
    return restingThreshold(this.settings.tolerance, this.neighbourhood.view.diameter);
  }

  private isIdle(): boolean {
    return this.live.reduce((least, { calm }) => Math.min(least, calm), this.calm) + 1 === this.calm;
  }

  private missing(): Link[] {
    if (this.inLockStep) return this.live.filter((link) => !link.holds(this.round));
    return this.live.filter((link) => !link.newer && link.calm < this.calmToRest);
  }

  private absorb(link: Link): Update | undefined {
    const update = this.inLockStep ? link.updateOf(this.round) : link.newer;
    link.tie.neighbour.fresh = false;
    if (update) this.neighbourhood.absorb(link.tie, update.payload);
    return update;
  }

  /** A round's residual is about the state before it. The state that a station rests on must pass as well. */
  private checkAtRest(): void {
    this.unchecked = false;
    for (const link of this.live) this.absorb(link);
    this.residual = residualOf(this.neighbourhood.view, this.neighbourhood.ties.values());
    if (this.residual > this.threshold) this.calm = 0;
  }

  private setSettled(settled: boolean): void {
    if (settled === this.settled) return;
    this.settled = settled;
    const { round, residual } = this;
    this.tell({ kind: settled ? 'settled' : 'woke', round, load: this.neighbourhood.view.own.load, residual });
  }
}
