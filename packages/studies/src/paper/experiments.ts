import { inlineDocument, PAPER_SETTING, parseScenario, type Scenario, seededRandom } from '@faircell/model';

/** One x of one experiment: a radius in metres, or small stations per large one. */
export interface PaperPoint {
  scenario: 'single-tier' | 'two-tier';
  x: number;
}

export interface PaperRun extends PaperPoint {
  seed: number;
}

const DENSITY_PER_KM2 = 8;

export const PAPER_POINTS: readonly PaperPoint[] = [
  ...[62.5, 125, 187.5, 250, 312.5, 375, 437.5, 500].map((x) => ({ scenario: 'single-tier' as const, x })),
  ...[1, 2, 3, 4, 5].map((x) => ({ scenario: 'two-tier' as const, x })),
];

/** Every point uses the same seeds, so that its neighbours differ by the parameter and not by chance. */
export function runSeed(seed: number, run: number): number {
  return Math.floor(seededRandom(seed, 'paper', run)() * 2 ** 32);
}

/** The paper leaves open the single tier's two file sets and the two tiers' densities: those are our assumptions. */
export function paperScenario({ scenario, x, seed }: PaperRun): Scenario {
  const tiers =
    scenario === 'single-tier'
      ? [
          {
            name: 'cbs',
            density: DENSITY_PER_KM2,
            radius: x,
            caches: [
              ['f1', 'f2', 'f3'],
              ['f4', 'f5', 'f6'],
            ],
          },
        ]
      : [
          { name: 'large', density: DENSITY_PER_KM2, radius: 187.5, cache: ['f1', 'f2'] },
          { name: 'small', density: DENSITY_PER_KM2 * x, radius: 62.5, caches: [['f1'], ['f2']] },
        ];
  return parseScenario(inlineDocument({ ...PAPER_SETTING, seed, tiers }, scenario));
}

/** How many stations a covered user sees on average, in the Boolean model on the whole plane. */
export function meanCoverageNumber(radiusM: number): number {
  const mean = DENSITY_PER_KM2 * Math.PI * (radiusM / 1000) ** 2;
  return mean / -Math.expm1(-mean);
}
