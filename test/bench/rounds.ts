import { METHODS } from '@faircell/methods';
import { inlineDocument, loadScenario, parseScenario } from '@faircell/model';
import { DEFAULT_SETTINGS } from '@faircell/runs';
import { simulate } from '@faircell/simulator';
import { road } from '../support/shapes.ts';
import { casePath, median, paperNetwork, report } from './measure.ts';
import { againstTextbook } from './textbook-baseline.ts';

const NETWORKS = 100;
const RUSH_HOUR_PACE_MS = 100;

/** The most rounds to a load error of 1e-6, and the most misplaced traffic in percent. */
const TARGETS = {
  dqa: { median: 65, worst: 119, road: 1500, hexagons: 300, umbrella: 200, uneven: 400, misplaced: 0.3 },
  admm: { median: 55, worst: 110, road: 1500, hexagons: 300, umbrella: 200, uneven: 400, misplaced: 0.3 },
  momentum: { median: 45, worst: 100, road: 900, hexagons: 150, umbrella: 120, uneven: 50, misplaced: 0.2 },
};

const fromFile = (name) => loadScenario(casePath(name));
const fromData = (data) => parseScenario(inlineDocument(data, 'bench'));

async function resultOf(scenario, algorithm, more = {}) {
  const { onLoss = DEFAULT_SETTINGS.onLoss } = METHODS[algorithm];
  const settings = { ...DEFAULT_SETTINGS, algorithm, onLoss, ...more };
  return (await simulate({ scenario, events: [], settings })).result;
}

async function roundsOf(scenario, algorithm) {
  const { converged, roundsToTolerance } = await resultOf(scenario, algorithm);
  return converged ? roundsToTolerance : Number.POSITIVE_INFINITY;
}

export async function rounds() {
  // The radii are shuffled, so that the first few networks span the range.
  const networks = Array.from({ length: NETWORKS }, (_, index) =>
    paperNetwork({ seed: index + 1, radius: 125 + (375 * ((index * 37) % NETWORKS)) / (NETWORKS - 1) }),
  );
  for (const [algorithm, most] of Object.entries(TARGETS)) {
    const counts = [];
    for (const scenario of networks) counts.push(await roundsOf(scenario, algorithm));
    report(algorithm, "the paper's networks, median", median(counts), { most: most.median });
    report(algorithm, "the paper's networks, worst", Math.max(...counts), { most: most.worst });
    if (algorithm === 'dqa') againstTextbook(networks, median(counts));

    for (const [name, scenario, target] of [
      ['road-100', fromFile('road-100'), most.road],
      ['a ring of 100', fromData(road(100, { ring: true })), most.road],
      ...[50, 100, 200].map((length) => [`a road of ${length}`, fromData(road(length)), (most.road * length) / 100]),
      ['hexagons-100', fromFile('hexagons-100'), most.hexagons],
      ['umbrella-200', fromFile('umbrella-200'), most.umbrella],
      ['uneven-weights', fromFile('uneven-weights'), most.uneven],
      ['nearly-linear', fromFile('nearly-linear'), most.uneven],
    ])
      report(algorithm, name, await roundsOf(scenario, algorithm), { most: target });

    const { tracking } = await resultOf(fromFile('rush-hour'), algorithm, { paceMs: RUSH_HOUR_PACE_MS });
    report(algorithm, 'rush-hour, percent misplaced', 100 * tracking.misplaced.mean, { most: most.misplaced });
  }

  const scenario = loadScenario('deploy/scenarios/testbed.yaml');
  for (const algorithm of Object.keys(METHODS))
    report(algorithm, 'the bundled scenario', await roundsOf(scenario, algorithm));
}
