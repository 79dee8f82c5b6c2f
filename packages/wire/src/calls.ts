import type { Point, Result, RunSeries, Station, TrackingRow, Window } from '@faircell/model';

// What the command line and the dashboard ask of the coordinator and the stations. No fault touches it.

export const DEFAULT_NAME = 'testbed';

/** Events and settings are written as in files. The `at` of an added event counts from now. */
export interface ControlCalls {
  /** `full` adds the routing and the policies. */
  status: { request: { full?: boolean }; reply: Status };
  /** The scenario as it now is, and all events so far, in their file formats. The scenario's keys are users' ids, so it is JSON text. */
  scenario: { request: object; reply: string };
  events: { request: object; reply: object };
  /** The rows of trace.csv and tracking.csv so far. */
  history: { request: object; reply: History };
  /** What a map needs of the scenario as it now is, where its demand is, and the regions in which one station can serve. */
  network: { request: object; reply: Network };
  demand: { request: object; reply: DemandView };
  regions: { request: { station: string }; reply: ServedRegion[] };
  add: { request: { events: unknown }; reply: ListedFault[] };
  /** Without ids, every fault. Changes to the scenario are cleared only by their id. */
  clear: { request: { ids?: number[] }; reply: ListedFault[] };
  pace: { request: { pace: string }; reply: Status };
  restart: { request: { algorithm?: string; onLoss?: string }; reply: Status };
}

export type ControlReply<Call extends keyof ControlCalls> =
  { value: ControlCalls[Call]['reply'] } | { error: string; badInput: boolean };

export type Status =
  | { phase: 'waiting'; missing: string[] }
  | {
      phase: 'running';
      attempt: number;
      folder: string;
      elapsedMs: number;
      /** Changes whenever `scenario` would answer differently. */
      scenarioRevision: string;
      onLoss: string;
      paceMs: number;
      faults: ListedFault[];
      shares: LiveShares;
      result: Result;
    };

export type History = Pick<RunSeries, 'trace' | 'tracking'>;

/** What users experience, as far as the stations have reported, which is up to `atMs`. */
export interface LiveShares {
  atMs: number;
  /** The means over the last second, and since time 0. */
  recent: Omit<TrackingRow, 'timeMs' | 'durationMs'>;
  mean: LiveShares['recent'];
}

export interface DemandSpot extends Point {
  requests: number;
}

/** Where requests come from at this moment. Those that are spread evenly over the window are left out. */
export interface DemandView {
  hasFrames: boolean;
  hotspots: (DemandSpot & { radius: number })[];
  users: DemandSpot[];
  /** Where frames give no positions: for each station, an even part of every bucket that it holds. */
  nearStations: number[];
}

export interface Network {
  window?: Window;
  /** Of a large cache, only the first files are listed. */
  stations: (Station & { cacheSize: number })[];
  /** Stations that share demand, as indices, the lower first. */
  links: [number, number][];
}

export interface ServedRegion {
  /** Its index in the explicit form. */
  region: number;
  coveredBy: string[];
  /** For the station's files, as `Network` lists them. */
  demand: { file: string; requests: number }[];
}

/** An event that holds now, or has yet to begin. */
export interface ListedFault {
  id: number;
  description: string;
  atMs: number;
  forMs?: number;
  active: boolean;
  /** As an events file has it. */
  event: Record<string, unknown>;
}

/** A station's answer on its `inspect` subject. */
export interface Inspection {
  /** Its latest JSON lines, oldest first, and how many it has written in all. */
  log: string[];
  logCount: number;
  /** Undefined while it is crashed. Buckets hold `width`·(`level` − `floor`), up to `demand`; plug-ins have no shape. */
  filling?: {
    round: number;
    level: number;
    fixedLoad: number;
    buckets: { others: string[]; demand: number; amount: number; floor?: number; width?: number }[];
  };
}
