import { type Boundary, type ScenarioChange, withJoiners } from '@faircell/faults';
import { BucketTable, frameTimesOf, type RegionFile, type Scenario, scenarioAtTime } from '@faircell/model';
import { absentAfter, lateJoiners, withChanges } from './changes.ts';
import { ChangesInForce } from './changes-in-force.ts';
import { layoutOf } from './layout.ts';
import type { Outage, World } from './world.ts';

/** The part of a world that only changes to the scenario touch. */
export type Shape = Omit<World, keyof Outage | 'sinceMs' | 'scenario'> & { changedScenario(): Scenario };

/** Follows the changes to a scenario. One of demand replaces one bucket; any other lays the network out anew. */
export class ShapeKeeper {
  shape: Shape;
  private readonly base: Scenario;
  private readonly absentAtFirst: ReadonlySet<string>;
  /** Region-files that an event gives demand. They are in a bucket from the start, so that it moves no topology. */
  private readonly awaited: RegionFile[];
  private readonly inForce = new ChangesInForce();
  private table!: BucketTable;

  /** `active` are those of the `changes` that hold at the start, in the order in which they began. */
  constructor(
    scenario: Scenario,
    readonly changes: readonly ScenarioChange[],
    active: readonly ScenarioChange[],
    private readonly speed: number,
  ) {
    this.base = withJoiners(scenario, changes);
    this.absentAtFirst = lateJoiners(changes);
    this.awaited = changes.filter((change) => change.kind === 'demand');
    for (const change of active) this.inForce.begin(change);
    this.shape = this.layOut();
  }

  /** The boundaries are those of one moment. */
  pass(boundaries: readonly Boundary<ScenarioChange>[]): void {
    if (boundaries.length === 0) return;
    for (const { phase, event } of boundaries) {
      if (phase === 'start') this.inForce.begin(event);
      else this.inForce.end(event);
    }
    const demands = boundaries.map(({ event }) => event).filter((event) => event.kind === 'demand');
    this.shape = demands.length === boundaries.length ? this.changeDemand(demands) : this.layOut();
  }

  private changeDemand(changes: readonly Extract<ScenarioChange, { kind: 'demand' }>[]): Shape {
    for (const change of changes) {
      const holding = this.inForce.holdingInPlaceOf(change) as typeof change | undefined;
      this.table.override(change.region, change.file, holding?.value);
    }
    return { ...this.shape, buckets: [...this.table.buckets], ...this.scenarioUnder(this.inForce.list()) };
  }

  private layOut(): Shape {
    const changes = this.inForce.list();
    const changed = this.scenarioUnder(changes);
    const scenario = changed.changedScenario();
    const { stations } = scenario;
    const indexOf = new Map(stations.map(({ id }, index) => [id, index]));
    this.table = new BucketTable(scenario, { kept: this.awaited });
    const buckets = [...this.table.buckets];
    return {
      stations,
      indexOf,
      absent: new Set(Array.from(absentAfter(changes, this.absentAtFirst), (id) => indexOf.get(id)!)),
      frameTimesMs: frameTimesOf(scenario).map((timeMs) => timeMs / this.speed),
      buckets,
      ...layoutOf(stations, buckets),
      ...changed,
    };
  }

  /** Few worlds are ever asked for their scenario, so it is made only then. */
  private scenarioUnder(changes: ScenarioChange[]): Pick<Shape, 'changes' | 'changedScenario' | 'scenarioAt'> {
    let scenario: Scenario | undefined;
    const changedScenario = (): Scenario => {
      scenario ??= withChanges(this.base, changes, absentAfter(changes, this.absentAtFirst));
      return scenario;
    };
    return { changes, changedScenario, scenarioAt: (timeMs) => scenarioAtTime(changedScenario(), timeMs * this.speed) };
  }
}
