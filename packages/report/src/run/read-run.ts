import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scenarioAt } from '@faircell/faults';
import { causeOf, check, field, InputError, inlineDocument, type Scenario, type TraceRow } from '@faircell/model';
import { loadExperiment } from '@faircell/runs';
import { parse } from 'csv-parse/sync';
import { z } from 'zod';
import { readJson } from '../read-json.ts';

// Only what the report shows, so that it reads the results of later releases too.
const resultSchema = z.object({
  version: z.literal(1),
  converged: z.boolean(),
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
  }),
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
  messages: z.object({ sent: z.number(), dropped: z.number(), resent: z.number() }),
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
      recoveryMs: z.number().nullable(),
    }),
  ),
});

export interface RunRecord {
  result: z.output<typeof resultSchema>;
  /** As the run's policy comparison saw it: after the events, and with nothing cached at stations that are down. */
  scenario: Scenario;
  seed: number;
  /** As settings.json has them. */
  settings: Record<string, unknown>;
  trace: TraceRow[];
}

/** A result's times are rounded to the microsecond. */
const ROUNDING_MS = 0.001;

export function readRun(folder: string): RunRecord {
  const result = readJson(join(folder, 'result.json'), resultSchema);
  const experiment = loadExperiment(folder);
  const endMs = result.timeline.reduce((latest, { atMs }) => Math.max(latest, atMs), result.timeMs);
  const { scenario } = scenarioAt(experiment.scenario, experiment.events, endMs + ROUNDING_MS);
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
  return {
    result,
    scenario: { ...scenario, stations },
    seed: experiment.settings.seed,
    settings,
    trace: readTrace(join(folder, 'trace.csv')),
  };
}

function readTrace(path: string): TraceRow[] {
  let rows: unknown;
  try {
    rows = parse(readFileSync(path), { columns: true, bom: true, trim: true, skip_empty_lines: true });
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${causeOf(error)}`);
  }
  const row = z.object({ timeMs: field.number, round: field.number, loadError: field.number });
  return check(z.array(row), inlineDocument(rows, path));
}
