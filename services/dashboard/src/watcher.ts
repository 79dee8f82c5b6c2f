import { setTimeout as sleep } from 'node:timers/promises';
import { EnvironmentError, InputError, outcomeOf } from '@faircell/model';
import { type Bus, NoAnswerError, type Subjects } from '@faircell/transport';
import {
  type Control,
  controlOver,
  type DemandView,
  type History,
  type Inspection,
  type Network,
  type Status,
} from '@faircell/wire';
import { chartsOf, type Sample, withSample } from './history.ts';
import { impairmentsOf } from './impairments.ts';
import { METHOD_CHOICES } from './method-choices.ts';
import { NO_PEAKS, peaksWith } from './peaks.ts';
import type { Frame, Impairment } from './views.ts';

type Running = Extract<Status, { phase: 'running' }>;

const WATCHED_POLL_MS = 200;
const UNWATCHED_POLL_MS = 1000;
/** A large network is asked less often, so that answering takes no more than this share of the coordinator's time. */
const POLL_SHARE = 0.15;
const HISTORY_POLL_MS = 2000;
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
  private history: History = { trace: [], tracking: [] };
  private demandView: DemandView | undefined;
  private peaks = NO_PEAKS;
  private historyDueMs = 0;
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
    const { status, samples, history, impaired, demandView, peaks } = this;
    if (!this.bus?.connected) return { phase: 'no-nats' };
    if (status?.phase !== 'running') return status ?? { phase: 'no-coordinator' };
    const { elapsedMs, scenarioRevision: revision, onLoss, paceMs, faults, shares, result } = status;
    const { message, algorithm, tolerance, rounds, loadError, demand, stations, timeline } = result;
    const lastNewsMs = Math.max(result.timeMs, timeline.at(-1)?.atMs ?? 0);
    const toMs = result.converged ? Math.min(elapsedMs, lastNewsMs + REST_SHOWN_MS) : elapsedMs;
    const charts = chartsOf({ ...history, samples, timeline }, Math.max(0, toMs - spanMs), toMs);
    const figures = { outcome: outcomeOf(result), message, tolerance, rounds, loadError, demand, stations };
    const controls = { algorithm, onLoss, paceMs, faults, methods: METHOD_CHOICES };
    const pictures = { shares: shares.recent, demandView: demandView!, peaks, impaired, charts };
    return { phase: 'running', elapsedMs, revision, ...figures, ...controls, ...pictures };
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
      const changed = status.scenarioRevision !== this.last?.scenarioRevision;
      const network = changed ? await control('network', {}) : this.network!;
      const demandView = changed || this.demandView!.hasFrames ? await control('demand', {}) : this.demandView!;
      const history = fresh || performance.now() >= this.historyDueMs ? await control('history', {}) : this.history;
      // Nothing is kept until all has been answered, so that a frame never mixes two attempts.
      if (history !== this.history) this.historyDueMs = performance.now() + HISTORY_POLL_MS;
      const { elapsedMs: timeMs, faults, shares, result } = status;
      const { sent, dropped } = result.messages;
      const earlier = fresh ? [] : this.samples.filter((sample) => sample.timeMs < timeMs);
      this.samples = withSample(earlier, { timeMs, loadError: result.loadError, sent, dropped, shares });
      this.impaired = impairmentsOf(network, faults, result.links, timeMs);
      this.network = network;
      this.history = history;
      this.demandView = demandView;
      this.peaks = peaksWith(fresh || !demandView.hasFrames ? NO_PEAKS : this.peaks, demandView, result.stations);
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
