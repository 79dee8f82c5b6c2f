import type { MeasuredWorld } from './world.ts';

type Change = { atMs: number } & ({ world: MeasuredWorld } | { station: number; isOut: boolean });

/** The worlds that are still to be measured, with the outages that were noticed only afterwards. */
export class WorldQueue {
  /** In time order. */
  private readonly changes: Change[] = [];
  private readonly out = new Set<number>();

  constructor(private announced: MeasuredWorld) {}

  get nextMs(): number {
    return this.changes[0]?.atMs ?? Number.POSITIVE_INFINITY;
  }

  add(world: MeasuredWorld, atMs: number): void {
    this.insert({ atMs, world });
  }

  addOutage(station: number, fromMs: number, toMs: number): void {
    this.insert({ atMs: fromMs, station, isOut: true });
    this.insert({ atMs: toMs, station, isOut: false });
  }

  /** The world after every change up to and with this time. */
  release(timeMs: number): MeasuredWorld {
    while (this.nextMs <= timeMs) {
      const change = this.changes.shift()!;
      if ('world' in change) this.announced = change.world;
      else if (change.isOut) this.out.add(change.station);
      else this.out.delete(change.station);
    }
    const { announced, out } = this;
    return out.size === 0 ? announced : { ...announced, down: new Set([...announced.down, ...out]) };
  }

  private insert(change: Change): void {
    this.changes.splice(this.changes.findLastIndex(({ atMs }) => atMs <= change.atMs) + 1, 0, change);
  }
}
