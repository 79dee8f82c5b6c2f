import { join } from 'node:path';
import { scenarioAfterEvents } from '@faircell/coordinator';
import {
  InputError,
  type LoadRow,
  type Scenario,
  scenarioAtTime,
  type TraceRow,
  type TrackingRow,
} from '@faircell/model';
import { loadExperiment, readLoads, readTrace, readTracking } from '@faircell/runs';
import { z } from 'zod';
import type { Outage } from '../charts/time-axis.ts';
import { readJson } from '../read-json.ts';
import { outagesOf } from './outages.ts';

const share = z.object({ mean: z.number(), worst: z.number() });
const experience = z.object({ misplaced: share, unserved: share, overload: share.optional() });

// Only what the report shows, so that it reads the results of later releases too.
const resultSchema = z.object({
  version: z.literal(1),
  converged: z.boolean(),
  outcome: z.string(),
  message: z.string(),
  algorithm: z.string(),
  tolerance: z.number().positive(),
  rounds: z.number(),
  timeMs: z.number(),
  roundsToTolerance: z.number().nullable(),
  loadError: z.number().nullable(),
  stations: z.array(z.object({ id: z.string(), load: z.number(), optimalLoad: z.number(), state: z.string() })),
  demand: z.object({
    total: z.number(),
    cacheRelated: z.number(),
    cacheUnrelated: z.number(),
    unserved: z.number(),
    overclaimed: z.number(),
    uncovered: z.number().optional(),
    uncached: z.number().optional(),
  }),
  tracking: experience.extend({ durationMs: z.number(), baselines: z.record(z.string(), experience) }).optional(),
  reached: z
    .array(z.object({ loadError: z.number(), round: z.number(), timeMs: z.number(), bytes: z.number() }))
    .default([]),
  policies: z
    .array(
      z.object({
        policy: z.string(),
        leastShare: z.number(),
        greatestShare: z.number(),
        jainIndex: z.number(),
        tiers: z.array(z.object({ tier: z.string(), share: z.number() })),
      }),
    )
    .default([]),
  messages: z.object({ sent: z.number(), dropped: z.number(), resent: z.number(), bytes: z.number().optional() }),
  links: z.array(
    z.object({
      from: z.string(),
      to: z.string(),
      sent: z.number(),
      resent: z.number(),
      dropped: z.number(),
      meanDelayMs: z.number(),
    }),
  ),
  timeline: z.array(
    z.object({
      atMs: z.number(),
      kind: z.string(),
      phase: z.string(),
      description: z.string(),
      station: z.string().optional(),
      recoveryMs: z.number().nullable(),
    }),
  ),
});

export interface StoredRun {
  result: z.output<typeof resultSchema>;
  /** As the run's policy comparison saw it: after the events, and with nothing cached at stations that are down. */
  scenario: Scenario;
  seed: number;
  /** As settings.json has them. */
  settings: Record<string, unknown>;
  trace: TraceRow[];
  tracking: TrackingRow[];
  loads: LoadRow[];
  outages: Outage[];
}

/** A result's times are rounded to the microsecond. */
const ROUNDING_MS = 0.001;

export function readRun(folder: string): StoredRun {
  const result = readJson(join(folder, 'result.json'), resultSchema);
  const experiment = loadExperiment(folder);
  const endMs = result.timeline.reduce((latest, { atMs }) => Math.max(latest, atMs), result.timeMs);
  const changed = scenarioAfterEvents(experiment.scenario, experiment.events, endMs + ROUNDING_MS);
  const scenario = scenarioAtTime(changed, endMs * experiment.settings.speed);
  if (
    scenario.stations.length !== result.stations.length ||
    scenario.stations.some(({ id }, at) => id !== result.stations[at]!.id)
  ) {
    throw new InputError(
      `${folder}: result.json and scenario.json have different stations, so they are not of one run`,
    );
  }
  const stations = scenario.stations.map((station, at) => {
    const { state, optimalLoad } = result.stations[at]!;
    return (state === 'down' || state === 'paused') && optimalLoad === 0 ? { ...station, cache: [] } : station;
  });
  const { version: _, ...settings } = readJson(join(folder, 'settings.json'), z.looseObject({}));
  const loads = readLoads(
    folder,
    stations.map(({ id }) => id),
  );
  return {
    result,
    scenario: { ...scenario, stations },
    seed: experiment.settings.seed,
    settings,
    trace: readTrace(folder),
    tracking: readTracking(folder),
    loads,
    outages: outagesOf(result.timeline, Math.max(endMs, loads.at(-1)?.timeMs ?? 0)),
  };
}
