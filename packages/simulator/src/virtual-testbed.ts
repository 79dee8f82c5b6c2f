import { Coordinator } from '@faircell/coordinator';
import { withJoiners } from '@faircell/faults';
import type { Experiment } from '@faircell/runs';
import { type Equipment, Group, type Host } from '@faircell/station';
import type { SyncReply } from '@faircell/wire';
import type { ControlFaults } from './control-faults.ts';
import { ControlQueue } from './control-queue.ts';
import { MemoryArchive } from './memory-archive.ts';
import { VirtualNetwork } from './virtual-network.ts';

/** How often a coordinator that may be killed saves its memory, as the service does. */
const REMEMBER_MS = 2000;

/**
 * The coordinator and the station processes of a run, with virtual time in place of NATS, the clock and the disk.
 * Without `faults`, one process runs all stations, and sync takes no time and happens only when it is asked for.
 */
export class VirtualTestbed {
  /** Undefined while it is down. */
  coordinator: Coordinator | undefined;
  private readonly network: VirtualNetwork;
  private readonly control = new ControlQueue();
  private readonly archive: MemoryArchive;
  private groups: Group[];

  constructor(
    private readonly experiment: Experiment,
    private readonly equip: (id: string) => Omit<Equipment, 'transmit'>,
    private readonly faults?: ControlFaults,
  ) {
    const ids = withJoiners(experiment.scenario, experiment.events).stations.map(({ id }) => id);
    const processes = faults?.processes ?? [{ ids, skewMs: 0 }];
    this.network = new VirtualNetwork(faults === undefined);
    this.archive = new MemoryArchive(faults !== undefined);
    this.groups = processes.map(({ ids, skewMs }, index) => this.startProcess(`process ${index + 1}`, ids, skewMs));
    this.startCoordinator();
    for (const { fromMs, toMs } of faults?.coordinatorOutages ?? []) {
      this.control.schedule(fromMs, () => this.killCoordinator());
      this.control.schedule(toMs, () => this.startCoordinator());
    }
    for (const group of this.groups) group.sync(0);
    if (faults) this.keepRemembering();
    this.control.runUpTo(0);
  }

  get nowMs(): number {
    return this.network.nowMs;
  }

  /** The stations that have an assignment. */
  hosts(): Host[] {
    return this.groups.flatMap(({ members }) => [...members.values()].flatMap(({ host }) => host ?? []));
  }

  /** Runs everything that is due before `untilMs`, and then lets the coordinator judge. */
  runUntil(untilMs: number): void {
    const { network, control } = this;
    while (control.nextMs < untilMs) {
      // A request that a station made within the last stretch is already due.
      network.runUntil(Math.max(control.nextMs, network.nowMs));
      control.runUpTo(network.nowMs);
    }
    network.runUntil(untilMs);
    if (!this.faults) this.nudge();
    control.runUpTo(untilMs);
    this.coordinator?.tick(true);
  }

  /** Ends the logs and lets go of the stations, so that the result of a large run can have their memory. */
  finish(runMs: number): void {
    for (const host of this.hosts()) host.finish(runMs);
    this.groups = [];
    this.network.clear();
  }

  private startProcess(instance: string, ids: readonly string[], skewMs: number): Group {
    const { network, control, faults } = this;
    let alarmAtMs: number | undefined;
    const group: Group = new Group(ids, {
      instance,
      reliable: !faults,
      equip: ({ topology }) => ({ ...this.equip(topology.id), transmit: network.transmit }),
      wake: ({ id, host }) => {
        network.connect(host!.assignment.topology);
        network.wake(id);
      },
      ask: (request) =>
        this.carry(() => {
          const reply = this.coordinator?.sync(request);
          if (reply) this.carry(() => group.hear(skewed(reply, skewMs), network.nowMs));
        }),
      setAlarm: (atMs) => {
        alarmAtMs = atMs;
        if (faults) control.schedule(atMs, () => atMs === alarmAtMs && group.sync(network.nowMs));
      },
    });
    for (const [id, member] of group.members) network.add(id, member);
    return group;
  }

  private startCoordinator(): void {
    const { archive, experiment } = this;
    const nudge = (): void => this.nudge();
    this.coordinator = new Coordinator(experiment, { nowMs: () => this.nowMs, signalled: false, archive, nudge });
    if (this.nowMs > 0) for (const group of this.groups) this.carry(() => group.sync(this.nowMs));
  }

  private killCoordinator(): void {
    this.coordinator = undefined;
  }

  private keepRemembering(): void {
    const attempt = this.coordinator?.attempt;
    if (attempt) this.archive.saveMemory(attempt);
    this.control.schedule(this.nowMs + REMEMBER_MS, () => this.keepRemembering());
  }

  private nudge(): void {
    for (const group of this.groups) this.carry(() => group.hurry(this.nowMs));
  }

  /** Sends one message between a process and the coordinator. */
  private carry(arrive: () => void): void {
    for (const delayMs of this.faults?.delaysMs(this.nowMs) ?? [0]) this.control.schedule(this.nowMs + delayMs, arrive);
  }
}

/** A process sets its clock by the first reply, so a wrong time there leaves its clock off for good. */
function skewed(reply: SyncReply, skewMs: number): SyncReply {
  if (reply.kind !== 'run' || skewMs === 0) return reply;
  const shiftMs = Math.max(skewMs, -reply.elapsedMs);
  return { ...reply, elapsedMs: reply.elapsedMs + shiftMs, startedAtEpochMs: reply.startedAtEpochMs - shiftMs };
}
