import { html, nothing, type TemplateResult } from 'lit-html';
import { ref } from 'lit-html/directives/ref.js';
import { update } from './state.ts';

export interface Size {
  width: number;
  height: number;
}

const sizes = new Map<string, Size>();
const observer = new ResizeObserver((entries) => {
  for (const { target, contentRect } of entries) sizes.set(target.id, contentRect);
  update();
});
const observe = (element?: Element): void => element && observer.observe(element);

/** A box that the style sheet sizes, and a drawing made for that size, so that text is never stretched. */
export function canvas(id: string, drawing: (size: Size) => TemplateResult): TemplateResult {
  const size = sizes.get(id);
  return html`<div class="canvas" id=${id} ${ref(observe)}>${size?.width ? drawing(size) : nothing}</div>`;
}
