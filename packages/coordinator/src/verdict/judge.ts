import type { TimedEvent } from '@faircell/faults';
import type { Outcome } from '@faircell/model';
import { isPlugIn, type Settings } from '@faircell/runs';
import type { Observer } from '../measures/observer.ts';
import { isServing, type World } from '../world/world.ts';
import { Progress } from './progress.ts';
import { type Settlement, SettlementSearch, type Testimony } from './settlement.ts';

/** Reports that were on their way get this long to show that a wrong rest was only a passing one. */
const WRONG_LOADS_GRACE_MS = 3000;
/** Measuring progress takes a look at every station, and a stall takes many seconds to show. */
const PROGRESS_CHECK_MS = 500;

export interface Verdict {
  outcome: Outcome;
  /** Undefined while some station works. */
  settlement?: Settlement;
  /** The stations are at rest on the optimum, which they can be before the run is over. */
  optimal: boolean;
}

export const STILL_RUNNING: Verdict = { outcome: 'running', optimal: false };

/** What a judge has before it. None of it changes but the observer. */
export interface Case {
  world: World;
  inForce: ReadonlySet<TimedEvent>;
  /** Whether anything gets through from one station to another. */
  carries(from: string, to: string): boolean;
  /** No event or frame is still to come. */
  isLast: boolean;
  settings: Settings;
  observer: Observer;
}

/** Judges the stations in one world. A new world may well make things worse first, and so gets a new judge. */
export class Judge {
  private readonly settlements: SettlementSearch;
  private readonly progress: Progress;
  private wrongSinceMs: number | undefined;
  /** It stays true until there is news, so that stations at rest cost nothing. */
  private foundOptimal = false;
  private lastCheck = { atMs: Number.NEGATIVE_INFINITY, stalled: false };

  constructor(
    private readonly given: Case,
    nowMs: number,
  ) {
    this.settlements = new SettlementSearch(given.world, given.carries);
    this.progress = new Progress(nowMs);
  }

  /** There is news of this station. */
  reopen(station: number): void {
    this.settlements.reopen(station);
    this.foundOptimal = false;
  }

  /** A run goes on until every event and frame has had its time and the stations have settled, or to its limits. */
  judge(testimony: Testimony, nowMs: number): Verdict {
    const settlement = this.settlements.search(testimony);
    this.foundOptimal ||= settlement !== undefined && this.isOptimal(settlement);
    const optimal = this.foundOptimal;
    this.wrongSinceMs = settlement && !optimal ? (this.wrongSinceMs ?? nowMs) : undefined;
    const ending = this.given.isLast ? this.judgeEnding(settlement, optimal, nowMs) : undefined;
    return { outcome: ending ?? this.limitReached(nowMs) ?? 'running', settlement, optimal };
  }

  private isOptimal({ cut }: Settlement): boolean {
    const { settings, observer } = this.given;
    return !cut && !this.isInconclusive() && observer.loadError() <= settings.tolerance;
  }

  private judgeEnding(settlement: Settlement | undefined, optimal: boolean, nowMs: number): Outcome | undefined {
    if (optimal) return 'converged';
    if (settlement?.cut) return 'silent-links';
    if (nowMs - (this.wrongSinceMs ?? nowMs) >= WRONG_LOADS_GRACE_MS)
      return this.isInconclusive() ? 'stalled' : 'wrong-loads';
    if (this.given.settings.timeoutMs !== undefined) return undefined;
    if (nowMs - this.lastCheck.atMs >= PROGRESS_CHECK_MS) this.checkProgress(nowMs);
    if (!this.lastCheck.stalled) return undefined;
    return this.hasUsedAllRounds() ? 'cut-off' : 'stalled';
  }

  private checkProgress(nowMs: number): void {
    const { settings, observer, inForce } = this.given;
    this.progress.note(observer.loadError(), observer.residual(), observer.rounds(), observer.steps(), nowMs);
    this.lastCheck = { atMs: nowMs, stalled: this.progress.hasStalled(settings, inForce, nowMs) };
  }

  private limitReached(nowMs: number): Outcome | undefined {
    if (this.hasUsedAllRounds() && this.isHeldByRoundLimit()) return 'cut-off';
    return nowMs >= (this.given.settings.timeoutMs ?? Number.POSITIVE_INFINITY) ? 'timeout' : undefined;
  }

  private hasUsedAllRounds(): boolean {
    const { settings, observer } = this.given;
    return observer.rounds() >= (settings.maxRounds ?? Number.POSITIVE_INFINITY);
  }

  /** Some station would go on, and all that would are in their last round. */
  private isHeldByRoundLimit(): boolean {
    const { world, settings, observer } = this.given;
    const serving = [...world.stations.keys()].filter((station) => isServing(world, station));
    const working = serving
      .map((station) => observer.lifeOf(station))
      .filter((life) => life?.settledAtMs === undefined);
    return working.length > 0 && working.every((life) => life && life.round >= settings.maxRounds!);
  }

  private isInconclusive(): boolean {
    const { world, settings } = this.given;
    // A plug-in that hangs looks like a station that was killed, and must not earn an easier optimum by it.
    const suspect = world.vanished.size > 0 && isPlugIn(settings.algorithm);
    return suspect || world.down.size === world.stations.length;
  }
}
