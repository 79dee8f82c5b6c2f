import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { activeEvents, isScenarioChange, MOST_HELD, parseEvents } from '@faircell/faults';
import { inlineDocument, parseScenario } from '@faircell/model';
import { DEFAULT_SETTINGS, saveExperiment } from '@faircell/runs';
import { solve } from '@faircell/solver';
import { MOST_WAITING } from '@faircell/station';
import { expect, test } from 'vitest';
import { expectLoads } from '../../../test/support/cases.ts';
import { drawControlFaults, drawExperiment, healedScenario } from '../../../test/support/swarm.ts';
import { simulate } from './simulate.ts';

// SWARM_SEEDS=17 runs one seed, and SWARM_SEEDS=1-10000 a range.
const [first, last = first] = (process.env.SWARM_SEEDS ?? '1-200').split('-').map(Number);

function checkInvariants({ director, hosts, nowMs }) {
  for (const { station, queued } of hosts) {
    if (queued > MOST_WAITING + MOST_HELD * (hosts.length - 1)) throw new Error(`${queued} messages are queued`);
    const values = station ? [station.residual, ...Object.values(station.table.own), ...station.amounts()] : [];
    if (!values.every(Number.isFinite)) throw new Error(`a value is not finite at ${nowMs} ms: ${values}`);
  }
  const still = nowMs >= director.world.frameTimesMs.at(-1);
  const healthy = still && activeEvents(director.experiment.events, nowMs).every(isScenarioChange);
  const loadError = healthy && director.verdict.settlement ? director.observer.loadError() : 0;
  if (loadError > 1e-6) throw new Error(`all settled ${loadError} wrong at ${nowMs} ms`);
}

const range = Array.from({ length: last - first + 1 }, (_, index) => first + index);
/** A station that leaves while all rest, and rounding in a tiny bucket out of lock-step. */
const RARE_CASES = process.env.SWARM_SEEDS ? [] : [2258, 5101];

test.each([...range, ...RARE_CASES])('seed %i', async (seed) => {
  const drawn = drawExperiment(seed);
  const scenario = parseScenario(inlineDocument(drawn.scenario, 'swarm'));
  const events = parseEvents(inlineDocument(drawn.events, 'swarm'), scenario);
  const experiment = { scenario, events, settings: { ...DEFAULT_SETTINGS, ...drawn.settings } };
  const controlFaults = drawControlFaults(seed, drawn.scenario);
  let hosts = [];
  const watch = (view) => {
    checkInvariants(view);
    hosts = view.hosts;
  };
  try {
    const { result } = await simulate(experiment, { watch, controlFaults });
    expect(result.message).toMatch(/^Converged/);
    const optimum = solve(parseScenario(inlineDocument(healedScenario(drawn), 'swarm')));
    const optimalLoads = Object.fromEntries(optimum.stations.map(({ id, load }) => [id, load]));
    expectLoads(result.stations, optimalLoads);
    // The verdict must be about the stations as they are, and not about reports that were late.
    const trueLoads = new Map(hosts.map(({ assignment, station }) => [assignment.topology.id, station.table.own.load]));
    expectLoads(
      scenario.stations.map(({ id }) => ({ id, load: trueLoads.get(id) })),
      optimalLoads,
    );
    expect(result.demand).toMatchObject({ unserved: 0, overclaimed: 0 });
  } catch (error) {
    const folder = mkdtempSync(join(tmpdir(), `faircell-swarm-${seed}-`));
    saveExperiment(folder, experiment, { faircell: 'swarm', command: 'simulate' });
    error.message += `\nReplay the test: SWARM_SEEDS=${seed} npx vitest run swarm\nReplay the run, with logs and a faultless coordinator: npx faircell simulate ${folder}`;
    throw error;
  }
});
