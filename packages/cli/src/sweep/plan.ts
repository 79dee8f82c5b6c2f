import { readFileSync } from 'node:fs';
import { experimentOn } from '@faircell/launcher';
import {
  type Document,
  hasKey,
  InputError,
  isDrawn,
  parseScenario,
  readDocument,
  type Scenario,
  suggestion,
  textDocument,
  withDefaults,
  withValues,
} from '@faircell/model';
import { digest, isPlugIn } from '@faircell/runs';
import type { Assignment, Cell, PlannedCell } from '@faircell/studies';
import { type CellFlags, cellFlagsShape } from './flags.ts';
import { runAsChild } from './real-run.ts';

const SCENARIO = 'scenario';
const GEOMETRY = /^(?:(?:window|hotspots|users|samples|seed)\b|stations\..*\.(?:x|y|radius)$)/i;
const dashed = (key: string): string => key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
const KEY_OF_FLAG = new Map(Object.keys(cellFlagsShape).map((key) => [dashed(key), key as keyof CellFlags]));

/** What all cells start from. */
export interface Base {
  scenarioPath: string;
  flags: CellFlags;
  real: boolean;
  /** The environment for a real run's process. */
  env: NodeJS.ProcessEnv;
}

/** Turns each cell's values into experiments. All are tried once here, so that a slip shows before the first run. */
export async function planCells(cells: readonly Cell[], base: Base, firstSeed: number): Promise<PlannedCell[]> {
  const scenarioOf = scenarioSource(base.scenarioPath);
  const planned: PlannedCell[] = [];
  for (const { values, assignments } of cells) {
    const explained = async <Value>(work: () => Value | Promise<Value>): Promise<Value> => {
      try {
        return await work();
      } catch (error) {
        if (!(error instanceof InputError) || assignments.length === 0) throw error;
        throw new InputError(`with ${assignments.map((pair) => pair.join('=')).join(' ')}: ${error.message}`);
      }
    };
    const isOfScenario = ([name]: Assignment): boolean => name.split('.')[0] === SCENARIO;
    const flags = await explained(() =>
      flagsWith(
        base,
        assignments.filter((pair) => !isOfScenario(pair)),
      ),
    );
    const source = await explained(() => scenarioOf(assignments.filter(isOfScenario)));
    const experimentFor: PlannedCell['experimentFor'] = (seed) =>
      explained(() => experimentOn(source.scenarioFor(seed), { ...flags, seed }));
    const { settings } = await experimentFor(firstSeed);
    const files = [flags.events, isPlugIn(settings.algorithm) ? settings.algorithm : undefined];
    planned.push({
      values,
      inputs: [
        source.digest,
        Object.entries(flags).sort(),
        files.map((path) => path && digest(readFileSync(path, 'base64'))),
      ],
      experimentFor,
      runReal: (experiment, folder, signal) =>
        runAsChild(experiment, { folder, signal, env: base.env, stationsPerProcess: flags.stationsPerProcess }),
    });
  }
  return planned;
}

function flagsWith({ flags, real }: Base, assignments: readonly Assignment[]): CellFlags {
  const changed = assignments.map(([name, value]) => {
    if (name === 'seed') throw new InputError('give seeds with --seeds');
    const key = KEY_OF_FLAG.get(dashed(name));
    if (!key) {
      const hint = suggestion(name, KEY_OF_FLAG.keys()) || `; a part of the scenario is written ${SCENARIO}.${name}`;
      throw new InputError(`"${name}" is not a flag that can vary${hint}`);
    }
    const parsed = cellFlagsShape[key].safeParse(key === 'event' ? [value] : value);
    if (!parsed.success) throw new InputError(`${name}: ${parsed.error.issues[0]!.message}`);
    return [key, key === 'event' ? [...(flags.event ?? []), value] : parsed.data];
  });
  const all: CellFlags = { ...flags, ...Object.fromEntries(changed) };
  if (all.stationsPerProcess && !real) throw new InputError('--stations-per-process needs --real');
  return all;
}

interface ScenarioSource {
  digest: string;
  scenarioFor(seed: number): Scenario;
}

/** Cells that differ only in flags share a source, and so expand each network once. */
function scenarioSource(defaultPath: string): (assignments: readonly Assignment[]) => ScenarioSource {
  const sources = new Map<string, ScenarioSource>();
  let latest: { document: Document; seed?: number; scenario: Scenario } | undefined;
  return (assignments) => {
    const key = JSON.stringify(assignments);
    if (sources.has(key)) return sources.get(key)!;
    const path = assignments.find(([name]) => name === SCENARIO)?.[1] ?? defaultPath;
    const changes = assignments
      .filter(([name]) => name !== SCENARIO)
      .map(([name, value]) => [name.split('.').slice(1), textDocument(value, name).value] as const);
    const document = withValues(withDefaults(readDocument(path)), changes);
    const idle = hasKey(document, 'regions') && changes.find(([steps]) => GEOMETRY.test(steps.join('.')));
    if (idle)
      throw new InputError(
        `${path} lists its regions, so ${idle[0].join('.')} would not change them: sweep the scenario that it was expanded from`,
      );
    const isRedrawn = isDrawn(document) && !assignments.some(([name]) => name === `${SCENARIO}.seed`);
    const scenarioFor = (runSeed: number): Scenario => {
      const seed = isRedrawn ? runSeed : undefined;
      if (latest?.document !== document || latest.seed !== seed) {
        latest = { document, seed, scenario: parseScenario(withValues(document, isRedrawn ? [[['seed'], seed]] : [])) };
      }
      return latest.scenario;
    };
    sources.set(key, { digest: digest(document.value), scenarioFor });
    return sources.get(key)!;
  };
}
