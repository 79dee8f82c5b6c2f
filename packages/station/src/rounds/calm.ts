/** Errors add up along a path, so a quiet station is well below the tolerance, and lower still in a long network. */
export function quietResidual(tolerance: number, diameter: number): number {
  return tolerance / Math.max(100, 4 * diameter);
}

/** With this much calm, every station of the network has been quiet at one time. */
export function calmToRest(diameter: number): number {
  return diameter + 2;
}

/** How a station learns, from its neighbours alone, that the whole network is done. */
export class Calm {
  /** For this many rounds, every station within as many hops has been quiet. */
  rounds = 0;
  /** Rounds in a row in which this station and its neighbours were quiet, and only waited for others further off. */
  idleRounds = 0;

  /** `leastNearby` is the least calm of the neighbours in the round before. */
  noteRound(quiet: boolean, leastNearby: number): void {
    const rounds = quiet ? Math.min(this.rounds, leastNearby) + 1 : 0;
    this.idleRounds = rounds > 1 && rounds === this.rounds ? this.idleRounds + 1 : 0;
    this.rounds = rounds;
  }

  reset(): void {
    this.rounds = 0;
    this.idleRounds = 0;
  }
}
