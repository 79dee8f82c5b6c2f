import type { Life } from '@faircell/wire';
import { isPaused, isServing, type World } from '../world/world.ts';

export interface Settlement {
  /** When the last station came to rest. */
  atMs: number;
  /** Some link between live stations carries nothing. */
  cut: boolean;
}

/** What is known of the stations. */
export interface Testimony {
  /** A station's last word, unless it is down or has been wiped since. */
  lifeOf(station: number): Life | undefined;
  /** Whether that word is about its present assignment, and still held when the world began. */
  isCurrent(station: number): boolean;
}

/**
 * Finds out whether the stations have all come to rest in one world. Reports are taken at different moments, so each
 * must be current, agree with the truth about who can be reached, and match its neighbours' round. A station that has
 * passed is looked at again only when there is news of it, and a search stops at the first that fails.
 */
export class SettlementSearch {
  /** The stations before this one have passed, but for those that have been reopened since. */
  private passed = 0;
  private readonly reopened = new Set<number>();
  private readonly found: Settlement = { atMs: 0, cut: false };

  constructor(
    private readonly world: World,
    private readonly carries: (from: string, to: string) => boolean,
  ) {}

  reopen(station: number): void {
    if (station < this.passed) this.reopened.add(station);
  }

  search(testimony: Testimony): Settlement | undefined {
    for (const station of this.reopened) {
      if (!this.examine(station, testimony)) return undefined;
      this.reopened.delete(station);
    }
    for (; this.passed < this.world.stations.length; this.passed++)
      if (!this.examine(this.passed, testimony)) return undefined;
    return { ...this.found };
  }

  private examine(station: number, { lifeOf, isCurrent }: Testimony): boolean {
    const { world, found } = this;
    const life = lifeOf(station);
    // A station that has just left still has its load, until it reports on its new assignment.
    if (!isServing(world, station)) return !life || life.load === 0;
    if (life?.settledAtMs === undefined || isPaused(world, station) || !isCurrent(station)) return false;

    const { id } = world.stations[station]!;
    for (const neighbour of world.neighbours[station]!) {
      const other = world.stations[neighbour]!.id;
      const theirs = lifeOf(neighbour);
      if (!theirs && isServing(world, neighbour)) return false;
      const reachable = theirs !== undefined && this.carries(id, other) && this.carries(other, id);
      if (reachable === life.lost.includes(other)) return false;
      if (reachable && life.inLockStep && theirs.inLockStep && life.round !== theirs.round) return false;
      if (theirs && !reachable) found.cut = true;
    }
    found.atMs = Math.max(found.atMs, life.settledAtMs);
    return true;
  }
}
