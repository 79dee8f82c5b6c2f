import { unknownName } from '@faircell/faults';
import {
  type Document,
  hasKey,
  InputError,
  isDrawn,
  knownFiles,
  knowsFile,
  parseScenario,
  readDocument,
  type Scenario,
  textDocument,
  withDefaults,
  withValues,
} from '@faircell/model';
import { digest } from '@faircell/runs';
import type { Assignment } from '@faircell/studies';

const GEOMETRY = /^(?:(?:window|hotspots|users|samples|seed)\b|stations\..*\.(?:x|y|radius)$)/i;
const FILE_IN_PATH = /(?:^regions\.[^.]+\.demand|^frames\.[^.]+\.demand\.[^.]+|catalog\.popularity)\.(.+)$/i;

export function isOfScenario([name]: Assignment): boolean {
  return name.split('.')[0] === 'scenario';
}

export interface CellScenario {
  digest: string;
  forSeed(seed: number): Scenario;
}

/** Gives the scenario that some `scenario` values make. Each file is read once, and each network expanded once. */
export function cellScenarios(defaultPath: string): (assignments: readonly Assignment[]) => CellScenario {
  const files = new Map<string, Document>();
  const known = new Map<string, CellScenario>();
  let latest: { document: Document; seed?: number; scenario: Scenario } | undefined;
  return (assignments) => {
    const key = JSON.stringify(assignments);
    if (known.has(key)) return known.get(key)!;
    const path = assignments.find(([name]) => name === 'scenario')?.[1] ?? defaultPath;
    if (!files.has(path)) files.set(path, withDefaults(readDocument(path)));
    const changes = assignments
      .filter(([name]) => name !== 'scenario')
      .map(([name, value]) => [name.split('.').slice(1), textDocument(value, name).value] as const);
    const document = withValues(files.get(path)!, changes);
    const places = changes.map(([steps]) => steps.join('.'));
    checkCanChange(path, files.get(path)!, places);
    checkFileNames(files.get(path)!, document, places);

    const isRedrawn = isDrawn(document) && !places.includes('seed');
    const forSeed = (runSeed: number): Scenario => {
      const seed = isRedrawn ? runSeed : undefined;
      if (latest?.document !== document || latest.seed !== seed) {
        latest = { document, seed, scenario: parseScenario(withValues(document, isRedrawn ? [[['seed'], seed]] : [])) };
      }
      return latest.scenario;
    };
    known.set(key, { digest: digest(document.value), forSeed });
    return known.get(key)!;
  };
}

function checkCanChange(path: string, document: Document, places: readonly string[]): void {
  const idle = hasKey(document, 'regions') && places.find((place) => GEOMETRY.test(place));
  if (idle) {
    throw new InputError(
      `${path} lists its regions, so ${idle} would not change them: sweep the scenario that it was expanded from`,
    );
  }
  const rule = places.find((place) => /^stations\..*\.draw\./i.test(place));
  if (rule && !isDrawn(document)) {
    throw new InputError(
      `${path} lists each station's files, so ${rule} has no rule to change: give the stations a "draw", as import --placement cooperative does`,
    );
  }
}

/** A scenario may name any file in a demand, and an explicit one in a cache too. In a sweep, a new name is a slip. */
function checkFileNames(original: Document, changed: Document, places: readonly string[]): void {
  const inPaths = places.flatMap((place) => FILE_IN_PATH.exec(place)?.[1] ?? []);
  const changesOnlyStations = places.length > 0 && places.every((place) => /^stations\b/i.test(place));
  const cached =
    changesOnlyStations && hasKey(changed, 'regions')
      ? parseScenario(changed).stations.flatMap(({ cache }) => cache)
      : [];
  if (inPaths.length + cached.length === 0) return;
  const scenario = parseScenario(original);
  const stray = [...inPaths, ...cached].find((file) => !knowsFile(scenario, file));
  if (stray !== undefined) throw new InputError(unknownName('file', stray, knownFiles(scenario)));
}
