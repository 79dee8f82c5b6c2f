import { Agenda, type Boundary, isScenarioChange, isStationFault, type TimedEvent } from '@faircell/faults';
import type { Experiment } from '@faircell/runs';
import { OutageKeeper } from './outages.ts';
import { ShapeKeeper } from './shape.ts';
import type { World } from './world.ts';

function those<Event extends TimedEvent>(
  boundaries: readonly Boundary<TimedEvent>[],
  isWanted: (event: TimedEvent) => event is Event,
): Boundary<Event>[] {
  return boundaries.filter((boundary): boundary is Boundary<Event> => isWanted(boundary.event));
}

/** Makes each world from the one before it, so that an event costs the same however many others there are. */
export class WorldKeeper {
  world!: World;
  private agenda!: Agenda<TimedEvent>;
  private shapes!: ShapeKeeper;
  private readonly outages: OutageKeeper;

  constructor(experiment: Experiment, nowMs: number) {
    this.outages = new OutageKeeper(experiment.settings.deadAfterMs);
    this.replan(experiment, nowMs);
  }

  /** The events that hold, in the order in which they last began. */
  get inForce(): ReadonlySet<TimedEvent> {
    return this.agenda.inForce;
  }

  /** When the next world begins, or ∞. The last frame begins one too: from then on, demand stands still. */
  get nextMs(): number {
    const lastFrameMs = this.world.frameTimesMs.at(-1)!;
    const stillFromMs = lastFrameMs > this.world.sinceMs ? lastFrameMs : Number.POSITIVE_INFINITY;
    return Math.min(this.agenda.nextMs, this.outages.nextMs, stillFromMs);
  }

  /** Goes on to the world at `nextMs`, and gives the starts and ends of events that led to it. */
  step(): Boundary<TimedEvent>[] {
    const atMs = this.nextMs;
    const boundaries = this.agenda.advance(atMs);
    this.shapes.pass(those(boundaries, isScenarioChange));
    this.outages.pass(those(boundaries, isStationFault), this.world.indexOf, atMs);
    this.publish(atMs);
    return boundaries;
  }

  /** Goes on with another list of events. */
  replan({ scenario, events, settings }: Experiment, nowMs: number): void {
    this.agenda = new Agenda(events, nowMs);
    const changes = events.filter(isScenarioChange);
    const known = this.shapes?.changes;
    if (known?.length !== changes.length || changes.some((change, index) => change !== known[index]))
      this.shapes = new ShapeKeeper(scenario, changes, [...this.inForce].filter(isScenarioChange), settings.speed);
    this.outages.replan(events.filter(isStationFault), this.shapes.shape.indexOf, nowMs);
    this.publish(nowMs);
  }

  setVanished(vanished: ReadonlySet<number>, nowMs: number): void {
    this.outages.setVanished(vanished, nowMs);
    this.publish(nowMs);
  }

  private publish(sinceMs: number): void {
    const { changedScenario, ...shape } = this.shapes.shape;
    this.world = {
      sinceMs,
      ...shape,
      ...this.outages.outage,
      get scenario() {
        return changedScenario();
      },
    };
  }
}
