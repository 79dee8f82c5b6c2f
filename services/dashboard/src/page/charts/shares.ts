import { scaleLog } from 'd3-scale';
import { html, nothing, type TemplateResult } from 'lit-html';
import type { RunningFrame, TimedValue } from '../../views.ts';
import { canvas, type Size } from '../canvas.ts';
import { percent } from '../format.ts';
import { MARGIN, valueAxis } from './axes.ts';
import { steps, timeAxis } from './time-axis.ts';

/** A good method misplaces a hundredth of what an even split does, so the scale is logarithmic. */
const TICKS = [0.0001, 0.001, 0.01, 0.1, 1];

const isEverAboveZero = (points: readonly TimedValue[]): boolean => points.some(([, share]) => share > 0);

export function sharesChart({ charts, shares, elapsedMs }: RunningFrame): TemplateResult {
  const drawing = (size: Size): TemplateResult => {
    const y = scaleLog([TICKS[0]!, 1], [size.height - MARGIN.bottom, MARGIN.top]).clamp(true);
    const [x, axis] = timeAxis(charts, size, true);
    const line = (points: readonly TimedValue[]): string => steps(points, x, y, charts.toMs);
    const unserved = isEverAboveZero(charts.unserved) ? `${line(charts.unserved)}V${y(0)}H${MARGIN.left}` : '';
    return html`<svg role="img" aria-label="Misplaced traffic over time, now ${percent(shares.misplaced)}">
      ${valueAxis(
        TICKS.map((share) => [y(share), `${100 * share}%`]),
        size.width,
      )}
      <path class="area unserved" d=${unserved} />
      <path class="series even" d=${line(charts.evenMisplaced)} />
      <path class="series overload" d=${isEverAboveZero(charts.overload) ? line(charts.overload) : ''} />
      <path class="series misplaced" d=${line(charts.misplaced)} />
      ${axis}
    </svg>`;
  };
  const key = (look: string, name: string): TemplateResult => html`<span><i class="swatch ${look}"></i>${name}</span>`;
  return html`<section class="card">
    <div class="title">
      <h2>Misplaced</h2>
      ${charts.toMs < elapsedMs ? html`<span class="hint">paused at rest</span>` : nothing}
      <div class="legend">
        ${key('even', 'even split')} ${isEverAboveZero(charts.unserved) ? key('unserved', 'unserved') : nothing}
        ${isEverAboveZero(charts.overload) ? key('overload', 'overload') : nothing}
      </div>
    </div>
    ${canvas('shares-chart', drawing)}
  </section>`;
}
