import { Director } from '@faircell/coordinator';
import { methodNamed } from '@faircell/methods';
import { loadErrorOf } from '@faircell/model';
import { DEFAULT_SETTINGS, withTextbookDefaults } from '@faircell/runs';
import { Station } from '@faircell/station';
import { median, report } from './measure.ts';

/** Runs of the baseline that need more than this count as this. */
const MOST_ROUNDS = 1000;
const TRIAL_NETWORKS = 12;
const INNER_ROUNDS = 2;

/**
 * Real stations need a diameter of rounds to agree that an inner loop has ended, which makes `textbook` several times
 * slower. The baseline is spared that: its inner loop has the shortest length, and longer ones gain nothing.
 */
function baselineRounds(scenario, rhoFactor) {
  const defaults = withTextbookDefaults({ ...DEFAULT_SETTINGS, algorithm: 'textbook' }, scenario);
  const settings = { ...defaults, rho: defaults.rho * rhoFactor, epsilon: Number.MAX_VALUE };
  const {
    assignments: { all: assignments },
    observer,
  } = new Director({ scenario, events: [], settings }, { attempt: 1, signalled: false });
  const inFlight = [];
  const outlet = { send: (to, message) => inFlight.push([to, message]), tell() {} };
  const start = (assignment) =>
    new Station(
      { ...assignment, topology: { ...assignment.topology, diameter: INNER_ROUNDS } },
      methodNamed('textbook'),
      outlet,
      0,
    );
  const stations = new Map(assignments.map((assignment) => [assignment.topology.id, start(assignment)]));
  let lastOutside = 0;
  for (let round = 0; round < MOST_ROUNDS && round < lastOutside + 30; round++) {
    for (const [to, message] of inFlight.splice(0)) stations.get(to).receive(message, round);
    [...stations.values()].forEach((station, index) => {
      station.tick(round);
      if (loadErrorOf(station.table.own.load, observer.optimalLoads()[index]) > 1e-6) lastOutside = round;
    });
  }
  return lastOutside + 1;
}

/** Compares `dqa` with the paper's algorithm at the best of four values of ρ. */
export function againstTextbook(networks, dqaMedian) {
  const trials = [];
  for (const rhoFactor of [1 / 8, 1 / 4, 1 / 2, 1]) {
    const counts = networks.slice(0, TRIAL_NETWORKS).map((scenario) => baselineRounds(scenario, rhoFactor));
    trials.push({ rhoFactor, total: counts.reduce((sum, count) => sum + count) });
  }
  const tried = trials.map(({ rhoFactor, total }) => `${rhoFactor}: ${total}`).join('; ');
  console.log(`  textbook's rounds on ${TRIAL_NETWORKS} networks together, by multiple of its default ρ: ${tried}`);
  const [{ rhoFactor }] = trials.sort((a, b) => a.total - b.total);
  const counts = networks.map((scenario) => baselineRounds(scenario, rhoFactor));
  const cutOff = counts.filter((count) => count === MOST_ROUNDS).length;
  const baseline = median(counts);
  report('dqa', `against textbook's ${baseline}, cut off on ${cutOff}`, dqaMedian / baseline, { most: 0.2 });
}
