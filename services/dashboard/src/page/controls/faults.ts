import type { ListedFault } from '@faircell/wire';
import { html, nothing, type TemplateResult } from 'lit-html';
import { repeat } from 'lit-html/directives/repeat.js';
import type { RunningFrame } from '../../views.ts';
import { attempt, call, clearFault } from '../api.ts';
import { briefly, clock } from '../format.ts';

async function downloadEvents(): Promise<void> {
  const text = `${JSON.stringify(await call('GET', 'api/events'), null, 2)}\n`;
  const href = URL.createObjectURL(new Blob([text], { type: 'application/json' }));
  Object.assign(document.createElement('a'), { href, download: 'events.json' }).click();
  URL.revokeObjectURL(href);
}

function timing({ active, atMs, forMs, event }: ListedFault): string {
  if (event.every !== undefined) return `${active ? 'now, and ' : ''}every ${event.every} from ${clock(atMs)}`;
  if (!active) return `from ${clock(atMs)}`;
  return forMs === undefined ? `since ${clock(atMs)}` : `until ${clock(atMs + forMs)}`;
}

function row(fault: ListedFault): TemplateResult {
  const { id, description, event } = fault;
  // A line may end between words, but not at the hyphen of an id.
  const words = briefly(description)
    .split(' ')
    .map((word, index) => html`${index ? ' ' : ''}<bdi>${word}</bdi>`);
  const remove = ({ currentTarget }: Event): Promise<void> => {
    // The button is about to go, and the keyboard's place would go with it.
    (currentTarget as Element).closest('ul')?.focus();
    return clearFault(id);
  };
  return html`<li data-kind=${String(event.kind)}>
    <span title=${description}>${words}</span><time>${timing(fault)}</time>
    <button class="dismiss" aria-label="Remove ${description}" @click=${remove}>×</button>
  </li>`;
}

export function faultList({ faults }: RunningFrame): TemplateResult {
  return html`<section class="faults">
    <h3>Active faults</h3>
    <ul tabindex="-1" aria-label="Active faults">${repeat(faults, ({ id }) => id, row)}</ul>
    ${faults.length === 0 ? html`<p class="hint">None. Try some loss, or take a station down.</p>` : nothing}
    <div class="row even">
      <button class="primary" title="Ends every fault. Changes to the scenario stay." @click=${() => attempt(() => call('DELETE', 'api/faults'))}>Heal everything</button>
      <button title="For faircell simulate --events" @click=${() => attempt(downloadEvents)}>Download events</button>
    </div>
  </section>`;
}
