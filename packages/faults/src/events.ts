import type { Utility } from '@faircell/model';
import type { Timing } from './timing.ts';

/** Which directed links a fault is on. With none of these, it is on all. */
export interface LinkScope {
  from?: string;
  to?: string;
  /** Every link to or from this station. */
  station?: string;
}

export const DISTRIBUTIONS = ['constant', 'uniform', 'normal', 'exponential', 'pareto'] as const;

export interface Delay {
  kind: 'delay';
  /** The mean, and the spread around it. */
  delayMs: number;
  jitterMs: number;
  distribution: (typeof DISTRIBUTIONS)[number];
  reorder: boolean;
  /** The share of the messages that is held. Without it, all are. */
  rate?: number;
}

export interface BurstLoss {
  kind: 'burst-loss';
  /** The share of messages that meet the bad state, and how many do so in a row on average. */
  rate: number;
  length: number;
  /** The chance of loss in the bad and in the good state. */
  badLoss: number;
  goodLoss: number;
}

export type LinkFault = Timing &
  LinkScope &
  (
    | { kind: 'loss'; rate: number }
    | { kind: 'duplicate'; rate: number }
    | { kind: 'corrupt'; rate: number }
    | { kind: 'rate-limit'; perSecond: number; queue: number }
    | BurstLoss
    | Delay
  );

export type Partition = Timing & { kind: 'partition'; stations: string[]; oneWay: boolean };

export type StationFault = Timing & { station: string } & (
    | { kind: 'crash' | 'restart' | 'pause' }
    | { kind: 'slow'; factor: number }
  );

export type ScenarioChange = Timing &
  (
    | { kind: 'demand'; region: number; file: string; value: number }
    | { kind: 'cache'; station: string; files: string[] }
    | { kind: 'leave'; station: string }
    | { kind: 'join'; station: string; cache?: string[]; regions?: number[]; utility?: Utility }
  );

export type TimedEvent = LinkFault | Partition | StationFault | ScenarioChange;

const LINK_KINDS = new Set(['loss', 'burst-loss', 'delay', 'duplicate', 'corrupt', 'rate-limit']);
const STATION_KINDS = new Set(['crash', 'restart', 'pause', 'slow']);
const CHANGE_KINDS = new Set(['demand', 'cache', 'join', 'leave']);

export const isLinkFault = (event: TimedEvent): event is LinkFault => LINK_KINDS.has(event.kind);
export const isStationFault = (event: TimedEvent): event is StationFault => STATION_KINDS.has(event.kind);
export const isScenarioChange = (event: TimedEvent): event is ScenarioChange => CHANGE_KINDS.has(event.kind);
