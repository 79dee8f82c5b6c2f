import { normal, type Random } from '@faircell/model';
import type { Delay } from './events.ts';

/** Heavy-tailed, with a finite variance. */
const PARETO_SHAPE = 2.5;

/** A draw with the mean `delayMs`, cut off at zero. */
export function drawDelayMs({ delayMs, jitterMs, distribution }: Delay, random: Random): number {
  return Math.max(0, delayMs + jitterMs * centredDraw(distribution, random));
}

function centredDraw(distribution: Delay['distribution'], random: Random): number {
  switch (distribution) {
    case 'constant':
      return 0;
    case 'uniform':
      return 2 * random() - 1;
    case 'normal':
      return normal(random);
    case 'exponential':
      return -Math.log(1 - random()) - 1;
    case 'pareto':
      return (PARETO_SHAPE - 1) * ((1 - random()) ** (-1 / PARETO_SHAPE) - 1) - 1;
  }
}
