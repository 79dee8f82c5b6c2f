import { parseEvents } from '@faircell/faults';
import { inlineDocument, loadScenario, parseScenario } from '@faircell/model';
import { DEFAULT_SETTINGS } from '@faircell/runs';
import { simulate } from '@faircell/simulator';
import { casePath } from './cases.ts';

/** The result of simulating a case, or a scenario given as data. Events are written as in files. */
export async function simulated(source, { events = [], watch, folder, ...settings } = {}) {
  const scenario =
    typeof source === 'string' ? loadScenario(casePath(source)) : parseScenario(inlineDocument(source, 'test'));
  const experiment = {
    scenario,
    events: parseEvents(inlineDocument(events, 'test'), scenario),
    settings: { ...DEFAULT_SETTINGS, ...settings },
  };
  return (await simulate(experiment, { watch, folder })).result;
}
