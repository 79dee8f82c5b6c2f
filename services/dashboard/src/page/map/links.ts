import { svg, type TemplateResult } from 'lit-html';
import type { Impairment } from '../../views.ts';
import { amount, px } from '../format.ts';
import { type Run, state } from '../state.ts';
import type { Place } from './layout.ts';

type Look = 'chosen' | 'slow' | 'dead' | 'sound' | 'near' | 'lossy' | 'cut' | 'cross';

const MOST_BADGES = 3;

export const isGone = (stationState: string): boolean => stationState === 'down' || stationState === 'absent';

function badgeOf({ loss = 0, delayMs = 0, limited = false }: Partial<Impairment> = {}): string {
  const parts = [loss > 0 && `${amount(100 * loss)}%`, delayMs > 0 && `${amount(delayMs)} ms`, limited && 'limited'];
  return parts.filter(Boolean).join(' · ');
}

function isChosen(from: string, to: string): boolean {
  const { scope } = state;
  if (scope.station !== undefined) return scope.station === from || scope.station === to;
  return (scope.from === from && scope.to === to) || (scope.from === to && scope.to === from);
}

/**
 * One path for each look, which keeps thousands of links cheap. A link is two halves: each shows what happens to the
 * messages on their way to the station at its end.
 */
export function linksLayer({ network, frame }: Run, places: readonly Place[], crowded: boolean): TemplateResult {
  const impaired = new Map(frame.impaired.map((link) => [JSON.stringify([link.from, link.to]), link]));
  const paths: Record<Look, string> = {
    chosen: '',
    slow: '',
    dead: '',
    sound: '',
    near: '',
    lossy: '',
    cut: '',
    cross: '',
  };
  const badges = new Map<string, { x: number; y: number }[]>();
  for (const ends of network.links) {
    const [a, b] = ends.map((end) => ({ ...frame.stations[end]!, ...places[end]! }));
    if (!a || !b) continue;
    const middle = { x: px((a.x + b.x) / 2), y: px((a.y + b.y) / 2) };
    const whole = `M${a.x} ${a.y}L${b.x} ${b.y}`;
    if (isChosen(a.id, b.id)) paths.chosen += whole;
    if (isGone(a.state) || isGone(b.state)) {
      paths.dead += whole;
      continue;
    }
    const faults = [impaired.get(JSON.stringify([b.id, a.id])), impaired.get(JSON.stringify([a.id, b.id]))];
    const plain = a.id === state.focus || b.id === state.focus ? 'near' : 'sound';
    for (const [side, { x, y }] of [a, b].entries()) {
      const fault = faults[side];
      const half = `M${middle.x} ${middle.y}L${x} ${y}`;
      paths[fault?.cut ? 'cut' : fault?.loss ? 'lossy' : plain] += half;
      if (fault && !fault.cut && (fault.delayMs > 0 || fault.limited)) paths.slow += half;
    }
    const arm = crowded ? 2.5 : 4.5;
    if (faults.some((fault) => fault?.cut)) {
      paths.cross += `M${middle.x - arm} ${middle.y - arm}l${2 * arm} ${2 * arm}m0 ${-2 * arm}l${-2 * arm} ${2 * arm}`;
      continue;
    }
    const text = [...new Set(faults.map(badgeOf))].filter(Boolean).join(' / ');
    if (!badges.has(text)) badges.set(text, []);
    badges.get(text)!.push(middle);
  }
  // What holds on many links is in the list of faults. Only the exceptions are spelt out here.
  const exceptions = [...badges].filter(([text, spots]) => text !== '' && spots.length <= MOST_BADGES);
  return svg`<g class="links">
    ${Object.entries(paths).map(([look, path]) => svg`<path class=${look} d=${path} />`)}
    ${exceptions.flatMap(([text, spots]) => spots.map(({ x, y }) => svg`<text x=${x} y=${y + 4}>${text}</text>`))}
  </g>`;
}
