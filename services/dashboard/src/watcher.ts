import { setTimeout as sleep } from 'node:timers/promises';
import { EnvironmentError, InputError, type TraceRow } from '@faircell/model';
import { type Bus, NoAnswerError, type Subjects } from '@faircell/transport';
import { type Control, controlOver, type Inspection, type Network, type Status } from '@faircell/wire';
import { chartsOf, type Sample, withSample } from './history.ts';
import { impairmentsOf } from './impairments.ts';
import type { Frame, Impairment } from './views.ts';

type Running = Extract<Status, { phase: 'running' }>;

const WATCHED_POLL_MS = 200;
const UNWATCHED_POLL_MS = 1000;
/** A large network is asked less often, so that answering takes no more than this share of the coordinator's time. */
const POLL_SHARE = 0.15;
const TRACE_POLL_MS = 2000;
const POLL_PATIENCE_MS = 5000;
const CALL_PATIENCE_MS = 30_000;
const INSPECT_PATIENCE_MS = 2000;
/** The charts stop this long after the stations have come to rest, so that a late visitor still sees how they did. */
const REST_SHOWN_MS = 10_000;

/**
 * Asks the testbed at its own pace and keeps the last answers. Browsers read only what is kept, so the work of the
 * coordinator and the stations does not depend on how many there are, or on how fast they read.
 */
export class Watcher {
  bus: Bus | undefined;
  network: Network | undefined;
  private status: Status | undefined;
  private last: Running | undefined;
  private impaired: Impairment[] = [];
  private samples: Sample[] = [];
  private trace: TraceRow[] = [];
  private traceDueMs = 0;
  private watchedAtMs = Number.NEGATIVE_INFINITY;
  private readonly inspections = new Map<string, Promise<Inspection | undefined>>();

  constructor(private readonly subjects: Subjects) {}

  readonly control = this.controlWithin(CALL_PATIENCE_MS);

  get revision(): string | undefined {
    return this.last?.scenarioRevision;
  }

  async watch(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      const beforeMs = performance.now();
      await this.poll().catch((error: unknown) => {
        if (!(error instanceof EnvironmentError)) throw error;
        this.status = undefined;
      });
      const tookMs = performance.now() - beforeMs;
      const eager = this.status?.phase !== 'running' || beforeMs - this.watchedAtMs < 2 * UNWATCHED_POLL_MS;
      const leastMs = eager ? WATCHED_POLL_MS : UNWATCHED_POLL_MS;
      await sleep(Math.max(leastMs - tookMs, Math.min(tookMs / POLL_SHARE, UNWATCHED_POLL_MS)));
    }
  }

  frame(spanMs: number): Frame {
    this.watchedAtMs = performance.now();
    const { status, samples, trace, impaired } = this;
    if (!this.bus?.connected) return { phase: 'no-nats' };
    if (status?.phase !== 'running') return status ?? { phase: 'no-coordinator' };
    const { elapsedMs, scenarioRevision: revision, onLoss, paceMs, faults, result } = status;
    const { outcome, message, algorithm, tolerance, rounds, loadError, demand, stations, timeline } = result;
    const lastNewsMs = Math.max(result.timeMs, timeline.at(-1)?.atMs ?? 0);
    const toMs = result.converged ? Math.min(elapsedMs, lastNewsMs + REST_SHOWN_MS) : elapsedMs;
    const charts = chartsOf({ samples, trace, timeline }, Math.max(0, toMs - spanMs), toMs);
    const figures = { outcome, message, algorithm, tolerance, rounds, loadError, demand, stations };
    return { phase: 'running', elapsedMs, revision, onLoss, paceMs, faults, ...figures, impaired, charts };
  }

  /** Undefined if the station does not answer. All who ask at about the same time share one answer. */
  inspect(id: string): Promise<Inspection | undefined> {
    if (!this.network?.stations.some((station) => station.id === id)) throw new InputError(`unknown station "${id}"`);
    if (!this.inspections.has(id)) {
      const inspection = this.bus!.call<Inspection>(this.subjects.inspect(id), {}, INSPECT_PATIENCE_MS)
        .catch(() => undefined)
        .finally(() => setTimeout(() => this.inspections.delete(id), WATCHED_POLL_MS / 2));
      this.inspections.set(id, inspection);
    }
    return this.inspections.get(id)!;
  }

  private async poll(): Promise<void> {
    const control = this.controlWithin(POLL_PATIENCE_MS);
    const status = await control('status', {});
    if (status.phase === 'running') {
      const fresh = status.attempt !== this.last?.attempt;
      const network =
        status.scenarioRevision === this.last?.scenarioRevision ? this.network! : await control('network', {});
      const trace = fresh || performance.now() >= this.traceDueMs ? (await control('history', {})).trace : this.trace;
      // Nothing is kept until all has been answered, so that a frame never mixes two attempts.
      if (trace !== this.trace) this.traceDueMs = performance.now() + TRACE_POLL_MS;
      const { elapsedMs: timeMs, faults, result } = status;
      const { sent, dropped } = result.messages;
      const earlier = fresh ? [] : this.samples.filter((sample) => sample.timeMs < timeMs);
      this.samples = withSample(earlier, { timeMs, loadError: result.loadError, sent, dropped });
      this.impaired = impairmentsOf(network, faults, result.links, timeMs);
      this.network = network;
      this.trace = trace;
      this.last = status;
    }
    this.status = status;
  }

  private controlWithin(patienceMs: number): Control {
    return controlOver(async (request) => {
      if (!this.bus?.connected) throw new EnvironmentError('the dashboard does not reach NATS');
      return this.bus.call(this.subjects.control, request, patienceMs).catch((error: unknown) => {
        throw error instanceof NoAnswerError ? new EnvironmentError('the coordinator does not answer') : error;
      });
    });
  }
}
