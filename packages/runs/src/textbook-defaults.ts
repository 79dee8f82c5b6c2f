import { bucketsOf, elasticity, plainMarginal, type Scenario } from '@faircell/model';
import type { Settings } from './experiment.ts';

/** The settings with ρ, α and ε filled in where `textbook` runs, and left out where it does not. */
export function withTextbookDefaults(settings: Settings, scenario: Scenario): Settings {
  const { rho, alpha, epsilon, ...others } = settings;
  if (settings.algorithm !== 'textbook') return others;
  const buckets = bucketsOf(scenario);
  const busy = [...new Set(buckets.flatMap(({ holders }) => holders))];
  const meanLoad = buckets.reduce((sum, { demand }) => sum + demand, 0) / busy.length || 1;
  // −U″ at the mean load, which is 1/v̄² for the logarithm.
  const curvatures = busy.map((station) => {
    const { utility } = scenario.stations[station]!;
    return (plainMarginal(utility).at(meanLoad) * elasticity(utility, meanLoad)) / meanLoad;
  });
  return {
    ...others,
    rho: rho ?? ((10 * curvatures.reduce((sum, curvature) => sum + curvature, 0)) / busy.length || 1),
    alpha: alpha ?? 1 / buckets.reduce((most, { holders }) => Math.max(most, holders.length), 2),
    epsilon: epsilon ?? meanLoad / 10,
  };
}
