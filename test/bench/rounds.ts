import { simulate } from '@faircell/simulator';
import { DEFAULT_SETTINGS, withTextbookDefaults } from '@faircell/testbed';
import { median, paperNetwork, report } from './measure.ts';

const NETWORKS = 100;
/** A simulated round takes 1 ms. Runs of the baseline that need more than this count as this. */
const MOST_ROUNDS = 1500;

/** It stops once the load error has been within the tolerance for a while: settling takes `textbook` far longer. */
async function baselineRounds(scenario, rhoFactor, epsilonFactor) {
  const defaults = withTextbookDefaults(
    { ...DEFAULT_SETTINGS, algorithm: 'textbook', timeoutMs: MOST_ROUNDS },
    scenario,
  );
  const settings = { ...defaults, rho: defaults.rho * rhoFactor, epsilon: defaults.epsilon * epsilonFactor };
  const enough = new AbortController();
  const watch = ({ director }) => director.observer.accuracy.loadError() < 3e-7 && enough.abort();
  const { result } = await simulate({ scenario, events: [], settings }, { watch, signal: enough.signal });
  return result.roundsToTolerance ?? MOST_ROUNDS;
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
  const trials = [];
  for (const factors of [
    [0.25, 1],
    [0.5, 1],
    [1, 1],
    [2, 1],
    [4, 1],
    [1, 1e-3],
  ]) {
    trials.push({
      factors,
      rounds: median(await each(networks.slice(0, 9), (scenario) => baselineRounds(scenario, ...factors))),
    });
  }
  console.log(
    `  textbook on nine networks, by multiples of its default ρ and ε: ${trials.map(({ factors, rounds }) => `${factors.join(' and ')}: ${rounds}`).join('; ')}`,
  );
  const { factors } = trials.sort((a, b) => a.rounds - b.rounds)[0];
  const baseline = median(await each(networks, (scenario) => baselineRounds(scenario, ...factors)));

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
    report(
      algorithm,
      `against textbook's ${baseline}`,
      median(counts) / baseline,
      algorithm === 'dqa' ? { most: 0.2 } : undefined,
    );
  }
}
