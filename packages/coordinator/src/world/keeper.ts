import {
  Agenda,
  type Boundary,
  isCut,
  isScenarioChange,
  isStationFault,
  linkStateAt,
  type TimedEvent,
  touchesLink,
} from '@faircell/faults';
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

const cutsLinks = (event: TimedEvent): boolean => isCut({ [event.kind]: event });

/** Makes each world from the one before it, so that an event costs the same however many others there are. */
export class WorldKeeper {
  world!: World;
  private agenda!: Agenda<TimedEvent>;
  /** The events in force that let nothing through. */
  private cutting = new Set<TimedEvent>();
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

  /** Whether anything gets through from one station to another in the present world. */
  carries(from: string, to: string): boolean {
    if (this.cutting.size === 0 || ![...this.cutting].some((event) => touchesLink(event, from, to))) return true;
    // A later fault of the same kind may have taken the place of the one that cuts.
    return !isCut(linkStateAt([...this.inForce], from, to, this.world.sinceMs));
  }

  /** Goes on to the world at `nextMs`, and gives the starts and ends of events that led to it. */
  step(): Boundary<TimedEvent>[] {
    const atMs = this.nextMs;
    const boundaries = this.agenda.advance(atMs);
    for (const { phase, event } of boundaries) {
      if (phase === 'end') this.cutting.delete(event);
      else if (cutsLinks(event)) this.cutting.add(event);
    }
    this.shapes.pass(those(boundaries, isScenarioChange));
    this.outages.pass(those(boundaries, isStationFault), this.world.indexOf, atMs);
    this.publish(atMs);
    return boundaries;
  }

  /** Goes on with another list of events. */
  replan({ scenario, events, settings }: Experiment, nowMs: number): void {
    this.agenda = new Agenda(events, nowMs);
    this.cutting = new Set([...this.inForce].filter(cutsLinks));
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
