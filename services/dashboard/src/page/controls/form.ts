import { html, type TemplateResult } from 'lit-html';

/** Handles a form in the page, and hands its fields over by name. */
export function onSubmit(action: (field: (name: string) => string) => unknown): (event: SubmitEvent) => void {
  return (event) => {
    event.preventDefault();
    const data = new FormData(event.currentTarget as HTMLFormElement);
    action((name) => String(data.get(name) ?? ''));
  };
}

export function choice(
  label: string,
  options: readonly (readonly [value: string, text: string])[],
  chosen: string,
  onChoice: (value: string) => void,
): TemplateResult {
  return html`<select aria-label=${label} @change=${(event: Event) => onChoice((event.target as HTMLSelectElement).value)}>
    ${options.map(([value, text]) => html`<option value=${value} .selected=${value === chosen}>${text}</option>`)}
  </select>`;
}

interface NumberForm {
  label: string;
  unit: string;
  /** What the field starts with. What the user types stays until this changes. */
  value: number;
  most?: number;
  onSet(value: string): unknown;
}

export function numberForm({ label, unit, value, most, onSet }: NumberForm): TemplateResult {
  return html`<form class="row" @submit=${onSubmit((field) => onSet(field('value')))}>
    <label>
      <span>${label}</span>
      <input name="value" type="number" min="0" max=${most ?? ''} step="any" required .value=${String(value)} />
      <span class="unit">${unit}</span>
    </label>
    <button aria-label="Set ${label.toLowerCase()}">Set</button>
  </form>`;
}
