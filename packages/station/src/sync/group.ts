import { InputError } from '@faircell/model';
import type { Assignment, Batch, RunAnswer, SyncReply, SyncRequest } from '@faircell/wire';
import { type Equipment, Member, type MemberNews } from './member.ts';
import { RunClock } from './run-clock.ts';
import { Samples } from './samples.ts';

export interface GroupSurroundings {
  /** Tells this process from every other. */
  instance: string;
  pid?: number;
  /** The coordinator asks for each batch, answers it, and never restarts, so no sample has to be kept. */
  reliable?: boolean;
  /** Called for each station at the start of each attempt. */
  equip(assignment: Assignment, folder: string): Equipment;
  /** The member needs a tick. */
  wake(member: Member): void;
  /** Sends a request to the coordinator. Its reply, if one comes, goes to `hear`. */
  ask(request: SyncRequest): void;
  /** Asks for a call of `sync` at this time, in place of any that was asked for before. */
  setAlarm(atMs: number): void;
}

const WORKING_SYNC_MS = 500;
const RESTING_SYNC_MS = 1000;
/** Short enough for a second try before the coordinator gives the stations up. */
const REPEAT_AFTER_MS = 2000;
/** How many numbers of its samples a station keeps, which is some thousand rounds, and how many a whole group does. */
const KEPT_BY_STATION = 32_768;
const KEPT_BY_GROUP = 8_000_000;

/**
 * The stations of one process, and their side of sync. They need the coordinator for their assignments, and for nothing
 * after that. Times are those of the process's wall clock.
 */
export class Group {
  readonly members: ReadonlyMap<string, Member>;
  private running: SyncRequest['running'];
  private clock = new RunClock();
  /** The batch that is repeated until it is answered. */
  private unanswered: Batch | undefined;
  private batchCount = 0;
  /** Whether the coordinator has all that came before the next batch. */
  private introduced = false;
  /** The next batch is to follow the answer at once. */
  private hurried = false;
  private changed: Member[] = [];
  private readonly withEarlyMessages = new Set<Member>();
  private workingCount = 0;

  constructor(
    ids: readonly string[],
    private readonly around: GroupSurroundings,
  ) {
    const news: MemberNews = {
      changed: (member) => this.changed.push(member),
      holdsEarlyMessages: (member) => this.withEarlyMessages.add(member),
      startedWork: () => this.workingCount++,
      stoppedWork: (nowMs) => {
        if (--this.workingCount === 0 && !around.reliable) this.hurry(nowMs);
      },
    };
    this.members = new Map(ids.map((id) => [id, new Member(id, news)]));
  }

  runMs(nowMs: number): number {
    return this.clock.runMs(nowMs);
  }

  /** Sends the next batch, or the last one again if it has had no answer. */
  sync(nowMs: number): void {
    this.around.setAlarm(nowMs + REPEAT_AFTER_MS);
    this.around.ask(this.openRequest(nowMs));
  }

  /** Sends the next batch as soon as the last one has its answer. */
  hurry(nowMs: number): void {
    if (this.unanswered) this.hurried = true;
    else this.sync(nowMs);
  }

  /** The request that is due: it stays open, with the same batch, until it is answered. */
  openRequest(nowMs: number): SyncRequest {
    this.unanswered ??= this.collectBatch(nowMs);
    return { instance: this.around.instance, askedAtMs: nowMs, running: this.running, batch: this.unanswered };
  }

  hear(reply: SyncReply, nowMs: number): void {
    if (reply.batch !== this.unanswered?.number) return;
    if (reply.kind === 'refused') throw new InputError(reply.message);
    this.unanswered = undefined;
    this.introduced = reply.kind !== 'unknown';
    // At the very start every process has its hands full, and the first reports can wait.
    const owesReports = reply.kind === 'run' && reply.assignments.length > 0 && this.running !== undefined;
    if (reply.kind === 'run') this.follow(reply, reply.askedAtMs, nowMs);
    const atOnce = this.hurried || owesReports || !this.introduced;
    this.hurried = false;
    const atRest = this.workingCount === 0 && this.changed.length === 0;
    if (atOnce) this.sync(nowMs);
    else this.around.setAlarm(nowMs + (atRest ? RESTING_SYNC_MS : WORKING_SYNC_MS));
  }

  private collectBatch(nowMs: number): Batch {
    const { introduced, members } = this;
    const { instance, pid } = this.around;
    const reporting = introduced ? this.changed : [...members.values()].filter(({ host }) => host);
    this.changed = [];
    return {
      number: ++this.batchCount,
      ids: introduced ? undefined : [...members.keys()],
      atMs: this.runMs(nowMs),
      reports: reporting.map((member) => member.handInReport(introduced ? 'new' : 'all', { instance, pid }, nowMs)),
    };
  }

  private follow(answer: RunAnswer, askedAtMs: number, nowMs: number): void {
    const { attempt, folder } = answer;
    if (attempt !== this.running?.attempt) this.clock = RunClock.setBy(answer, askedAtMs, nowMs);
    this.running = { attempt, folder };
    for (const assignment of answer.assignments) {
      const member = this.members.get(assignment.topology.id)!;
      if (member.host?.assignment.attempt === attempt) member.assign(assignment, nowMs);
      else member.begin(assignment, this.around.equip(assignment, folder), this.clock, this.newSamples(), nowMs);
      this.around.wake(member);
    }
    for (const member of this.withEarlyMessages) {
      if (member.receiveEarlyMessages(nowMs)) this.around.wake(member);
      if (!member.holdsEarlyMessages) this.withEarlyMessages.delete(member);
    }
  }

  private newSamples(): Samples {
    return new Samples(this.around.reliable ? undefined : Math.min(KEPT_BY_STATION, KEPT_BY_GROUP / this.members.size));
  }
}
