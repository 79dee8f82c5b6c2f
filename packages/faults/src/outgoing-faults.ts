import { Agenda } from './agenda.ts';
import { isLinkFault, type LinkFault, type Partition, type TimedEvent } from './events.ts';
import { type LinkState, NO_FAULTS, stateUnder, touchesLink } from './link-state.ts';
import { overrides } from './overrides.ts';

const isOnEveryLink = (fault: LinkFault | Partition): boolean =>
  fault.kind !== 'partition' && (fault.from ?? fault.to ?? fault.station) === undefined;

/** The faults on the links that leave one station, followed through time. */
export class OutgoingFaults {
  private readonly agenda: Agenda<LinkFault | Partition>;
  /** In the order in which they last began, without those that a lasting fault has replaced. */
  private inForce: (LinkFault | Partition)[] = [];
  /** Shared by all the links that no fault singles out. */
  private commonState: LinkState = NO_FAULTS;
  private changesAtMs = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly from: string,
    events: readonly TimedEvent[],
  ) {
    this.agenda = new Agenda(events.filter((event) => isLinkFault(event) || event.kind === 'partition'));
  }

  /** Tells whether `stateTo` may now answer differently, as it may on the first call. Otherwise it costs nothing. */
  advance(nowMs: number): boolean {
    if (nowMs < this.changesAtMs) return false;
    for (const { event, phase } of this.agenda.advance(nowMs)) {
      const replaces = (earlier: TimedEvent): boolean => earlier.kind === event.kind && overrides(event, earlier);
      this.inForce = this.inForce.filter((earlier) => earlier !== event && !replaces(earlier));
      if (phase === 'start') this.inForce.push(event);
    }
    this.changesAtMs = this.agenda.nextMs;
    this.commonState = stateUnder(this.inForce.filter(isOnEveryLink));
    return true;
  }

  stateTo(to: string): LinkState {
    const touching = this.inForce.filter((fault) => touchesLink(fault, this.from, to));
    return touching.every(isOnEveryLink) ? this.commonState : stateUnder(touching);
  }
}
