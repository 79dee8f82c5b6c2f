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
  regions: { coveredBy: string[]; demand: Record<string, number> }[];
}

export function scenarioFrom(source: ScenarioSource): Scenario {
  return parseScenario(typeof source === 'string' ? readDocument(source) : inlineDocument(source, 'scenario'));
}

/** Checks a scenario and gives its explicit form, which may be changed and passed to the other functions. */
export function loadScenario(scenario: ScenarioSource): ExplicitScenario {
  // Through JSON, so that stations share no object, such as the default utility.
  return JSON.parse(JSON.stringify(scenarioDocument(scenarioFrom(scenario))));
}
