import { Director } from '@faircell/coordinator';
import { methodNamed } from '@faircell/methods';
import { loadErrorOf } from '@faircell/model';
import { DEFAULT_SETTINGS, withTextbookDefaults } from '@faircell/runs';
import { simulate } from '@faircell/simulator';
import { Station } from '@faircell/station';
import { median, paperNetwork, report } from './measure.ts';

const NETWORKS = 100;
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
    assignments: { all: seeds },
    observer,
  } = new Director({ scenario, events: [], settings }, { attempt: 1, signalled: false });
  const inFlight = [];
  const outlet = { send: (to, message) => inFlight.push([to, message]), tell() {} };
  const start = (seed) =>
    new Station({ ...seed, slice: { ...seed.slice, diameter: INNER_ROUNDS } }, methodNamed('textbook'), outlet, 0);
  const stations = new Map(seeds.map((seed) => [seed.topology.id, start(seed)]));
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

async function each(networks, measure) {
  const values = [];
  for (const scenario of networks) values.push(await measure(scenario));
  return values;
}

export async function rounds() {
  // The radii are shuffled, so that the first few networks span the range.
  const networks = Array.from({ length: NETWORKS }, (_, index) =>
    paperNetwork({ seed: index + 1, radius: 125 + (375 * ((index * 37) % NETWORKS)) / (NETWORKS - 1) }),
  );
  const medians = {};
  for (const [algorithm, most] of [
    ['dqa', 90],
    ['admm', 60],
  ]) {
    const counts = await each(networks, async (scenario) => {
      const { result } = await simulate({ scenario, events: [], settings: { ...DEFAULT_SETTINGS, algorithm } });
      return result.converged ? result.roundsToTolerance : Number.POSITIVE_INFINITY;
    });
    report(algorithm, 'median rounds', median(counts), { most });
    report(algorithm, 'worst', Math.max(...counts), { most: 250 });
    medians[algorithm] = median(counts);
  }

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
  report('dqa', `against textbook's ${baseline}, cut off on ${cutOff}`, medians.dqa / baseline, { most: 0.2 });
}
