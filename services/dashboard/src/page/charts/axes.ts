import { svg, type TemplateResult } from 'lit-html';
import { px } from '../format.ts';

export const MARGIN = { left: 42, right: 14, top: 10, bottom: 22 };

/** Grid lines with their values, at heights in pixels. */
export function valueAxis(ticks: readonly [y: number, label: string][], width: number): TemplateResult[] {
  return ticks.map(
    ([y, label]) => svg`<g transform="translate(0 ${px(y)})">
      <path class="grid" d="M${MARGIN.left} 0H${width - MARGIN.right}" />
      <text class="tick end" x=${MARGIN.left - 6} y="3.5">${label}</text>
    </g>`,
  );
}
