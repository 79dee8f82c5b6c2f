/**
 * Whether a link works. docs/architecture.md has the diagram.
 * - `unheard`: nothing has arrived yet. The neighbour is taken to be there, since stations do not start together.
 * - `up`: each end hears the other.
 * - `one-way`: this station hears the neighbour, which says that it does not hear this station.
 * - `silent`: this station has given up hearing from the neighbour.
 */
export type Liveness = 'unheard' | 'up' | 'one-way' | 'silent';

/** Each message says whether its sender hears this station. A time-out is a long silence, with probes unanswered. */
export type Sign = 'hears-us' | 'does-not-hear-us' | 'timed-out';

/** The newest sign decides, whatever came before it, so a link that heals needs no handshake. */
export function livenessAfter(sign: Sign): Liveness {
  switch (sign) {
    case 'hears-us':
      return 'up';
    case 'does-not-hear-us':
      return 'one-way';
    case 'timed-out':
      return 'silent';
  }
}

/** Demand is shared only over a link that works both ways, so that its two ends come to the same view. */
export function isLive(liveness: Liveness): boolean {
  return liveness === 'up' || liveness === 'unheard';
}
