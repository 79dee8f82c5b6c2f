import type { Result, Station, TraceRow, Window } from '@faircell/model';

// What the command line and the dashboard ask of the coordinator and the stations. No fault touches it.

export const DEFAULT_NAME = 'testbed';

/** Events and settings are written as in files. The `at` of an added event counts from now. */
export interface ControlCalls {
  /** `full` adds the routing and the policies. */
  status: { request: { full?: boolean }; reply: Status };
  /** The scenario as it now is, and all events so far, in their file formats. The scenario's keys are users' ids, so it is JSON text. */
  scenario: { request: object; reply: string };
  events: { request: object; reply: object };
  trace: { request: object; reply: TraceRow[] };
  /** What a map needs of the scenario as it now is, and the regions in which one station can serve. */
  network: { request: object; reply: Network };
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
      result: Result;
    };

export interface Network {
  window?: Window;
  stations: Station[];
  /** Stations that share demand, as indices, the lower first. */
  links: [number, number][];
}

export interface ServedRegion {
  /** Its index in the explicit form. */
  region: number;
  coveredBy: string[];
  /** For each file that the station caches. */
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
