import { html, nothing, svg, type TemplateResult } from 'lit-html';
import { compact } from '../format.ts';
import { colourAt } from './colours.ts';

const SHADES = 16;

const key = (name: string, picture: TemplateResult): TemplateResult =>
  html`<span><svg width="26" height="14" aria-hidden="true">${picture}</svg>${name}</span>`;
const line = (look: string): TemplateResult => svg`<path class=${look} d="M2 7H24" />`;

export function legend(topLoad: number, withDemand: boolean): TemplateResult {
  const shades = Array.from(
    { length: SHADES },
    (_, shade) => svg`<rect x=${shade * 4} width="5" height="8" fill=${colourAt(shade / (SHADES - 1))} />`,
  );
  return html`<div class="legend links">
    <span>Load 0 <svg class="ramp" width=${SHADES * 4} height="8" aria-hidden="true">${shades}</svg> ${compact(topLoad)}</span>
    ${withDemand ? key('demand', svg`<g class="demand"><circle cx="17" cy="7" r="6" /></g>`) : nothing}
    ${key('lossy', line('lossy'))} ${key('slow', svg`${line('slow')}${line('sound')}`)}
    ${key('cut', svg`${line('cut')}<path class="cross" d="M9 3l8 8m0 -8l-8 8" />`)}
    ${key('down', svg`<g class="station down" transform="translate(13 7)"><circle class="body" r="6" /><path class="sign" d="M-2 -2l4 4m0 -4l-4 4" /></g>`)}
  </div>`;
}

/** A round distance, about a hundred pixels long. */
export function scaleBar(pixelsPerM: number, bottom: number): TemplateResult {
  const power = 10 ** Math.floor(Math.log10(110 / pixelsPerM));
  const lengthM = [5, 2, 1].map((step) => step * power).find((metres) => metres * pixelsPerM <= 110) ?? power;
  return svg`<g class="scale-bar" transform="translate(14 ${bottom - 10})">
    <path d="M0 -4V0H${lengthM * pixelsPerM}V-4" />
    <text x="4" y="-5">${lengthM >= 1000 ? `${lengthM / 1000} km` : `${lengthM} m`}</text>
  </g>`;
}
