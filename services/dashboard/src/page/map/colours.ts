import { scaleLinear } from 'd3-scale';
import { interpolateYlGnBu } from 'd3-scale-chromatic';
import type { RunningFrame } from '../../views.ts';

/** Room above the mean load, so that the scale holds still while loads shift. */
const HEADROOM = 1.7;

/** Cool colours only: the warm ones are kept for faults. */
export const colourAt = (share: number): string => interpolateYlGnBu(0.14 + 0.8 * Math.min(share, 1));

/** The top of the colour scale and of the loads' axis. */
export function topLoadOf({ stations, peaks }: RunningFrame): number {
  const mean = stations.reduce((sum, { optimalLoad }) => sum + optimalLoad, 0) / stations.length;
  const highest = Math.max(HEADROOM * mean, peaks.optimalLoad, ...stations.map(({ load }) => load));
  return scaleLinear([0, highest || 1], [])
    .nice(5)
    .domain()[1]!;
}
