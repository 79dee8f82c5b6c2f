import type { Plan } from '@faircell/coordinator-service';
import { conditionAt, faultsOfStation, type StationFault } from '@faircell/faults';
import { EnvironmentError, InputError } from '@faircell/model';
import type { StationServiceOptions } from '@faircell/station-service';
import type { Reaper } from '@faircell/transport/local-server';
import { type Child, dismiss, kill, startChild } from './children.ts';

interface Member {
  ids: string[];
  /** Those that are carried out as signals to its process. */
  faults: StationFault[];
  child?: Child;
  /** By the wall clock. */
  startedAtMs: number;
  stopped: boolean;
  /** It died with no event to explain it, and stays dead until an event or a restart says otherwise. */
  died: boolean;
}

export interface FleetOptions {
  station: Omit<StationServiceOptions, 'ids'>;
  /** Whether faults on stations are carried out here, as signals. That needs a process for each station. */
  signalled: boolean;
  reaper: Reaper;
  /** The limit of each process's heap, if Node's own is too low. */
  heapMb?: number;
  say(note: string): void;
  fail(error: unknown): void;
}

/** The station processes of a run. */
export class Fleet {
  private readonly members: Member[] = [];
  private readonly ending = new Set<Promise<void>>();
  private plan: Plan | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    groups: readonly string[][],
    private readonly options: FleetOptions,
  ) {
    for (const ids of groups) this.enlist(ids);
  }

  follow(plan: Plan): void {
    if (plan.folder !== this.plan?.folder) for (const member of this.members) member.died = false;
    this.plan = plan;
    const known = new Set(this.members.flatMap(({ ids }) => ids));
    for (const id of plan.stations) if (!known.has(id)) this.enlist([id]);
    for (const member of this.members)
      member.faults = this.options.signalled ? faultsOfStation(plan.faults, member.ids[0]!) : [];
    this.signal(plan);
  }

  async stop(): Promise<void> {
    clearTimeout(this.timer);
    for (const member of this.members) this.end(member, member.stopped ? kill : dismiss);
    await Promise.all(this.ending);
  }

  private enlist(ids: string[]): void {
    const member = { ids, faults: [], startedAtMs: 0, stopped: false, died: false };
    this.members.push(member);
    this.start(member);
  }

  private start(member: Member): void {
    const { station, reaper, heapMb, say, fail } = this.options;
    const child = startChild('station', member.ids, station, { reaper, heapMb });
    Object.assign(member, { child, startedAtMs: Date.now(), stopped: false, died: false });
    child.ended.then(({ code, complaint }) => {
      if (member.child !== child) return;
      Object.assign(member, { child: undefined, died: true });
      const who = `the process of ${member.ids[0]}`;
      if (code === 2) fail(new InputError(complaint));
      else if (code !== null || !this.plan) fail(new EnvironmentError(`${who} ended${complaint && `: ${complaint}`}`));
      else say(`Warning: ${who} was killed. Its neighbours will go on without it.`);
    });
  }

  private end(member: Member, how = kill): void {
    if (!member.child) return;
    const ended = how(member.child).then(() => void this.ending.delete(ended));
    this.ending.add(ended);
    member.child = undefined;
  }

  /** Brings each process into the state that the events give it, and comes back when that next changes. */
  private signal(plan: Plan): void {
    clearTimeout(this.timer);
    const nowMs = performance.timeOrigin + performance.now() - plan.startedAtEpochMs;
    let nextMs = nowMs + 60_000;
    for (const member of this.members) {
      const { state, wipedAtMs, untilMs } = conditionAt(member.faults, nowMs);
      nextMs = Math.min(nextMs, untilMs);
      const wiped = wipedAtMs > member.startedAtMs + 1 - plan.startedAtEpochMs;
      if (wiped || state === 'crashed') this.end(member);
      if (state === 'crashed' || (member.died && !wiped)) continue;
      if (!member.child) this.start(member);
      if (member.stopped === (state === 'stopped')) continue;
      member.stopped = state === 'stopped';
      member.child?.process.kill(member.stopped ? 'SIGSTOP' : 'SIGCONT');
    }
    this.timer = setTimeout(() => this.signal(plan), Math.ceil(nextMs - nowMs));
  }
}
