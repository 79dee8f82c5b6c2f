import {
  type DemandMap,
  inlineDocument,
  parseScenario,
  readDocument,
  type Scenario,
  type Station,
  scenarioDocument,
} from '@faircell/model';

/** The path of a YAML or JSON scenario, or the data that such a file would hold, in any of its forms. */
export type ScenarioSource = string | object;

/** A scenario in the explicit form, as plain data: what `faircell expand --json` prints. */
export interface ExplicitScenario extends DemandMap {
  version: 1;
  stations: Station[];
  /** The places that exactly these stations cover, with their requests per file. */
  regions: {
    coveredBy: string[];
    demand: Record<string, number>;
    /** Only beside a `catalog`, which spreads them over the files that `demand` does not name. */
    requests?: number;
  }[];
  /** Only in a scenario that is too large to list its demand file by file. */
  catalog?: { files?: number; zipf?: number; popularity?: Record<string, number> };
  /** The demand at later times. Each list has one entry for each region. */
  frames?: ({
    at: string;
    demand?: Record<string, number>[];
    requests?: number[];
    catalog?: ExplicitScenario['catalog'];
  } & Pick<DemandMap, 'hotspots' | 'users'>)[];
}

export function scenarioFrom(source: ScenarioSource): Scenario {
  return parseScenario(typeof source === 'string' ? readDocument(source) : inlineDocument(source, 'scenario'));
}

/** Checks a scenario and gives its explicit form, which may be changed and passed to the other functions. */
export function loadScenario(scenario: ScenarioSource): ExplicitScenario {
  // Through JSON, so that stations share no object, such as the default utility.
  const explicit: ExplicitScenario = JSON.parse(JSON.stringify(scenarioDocument(scenarioFrom(scenario))));
  for (const region of explicit.regions) region.demand ??= {};
  return explicit;
}
