const WHOLE = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

/** Three digits or more, whatever the unit of demand. */
export function amount(value: number): string {
  return Math.abs(value) >= 100 ? WHOLE.format(value) : String(Number(value.toPrecision(3)));
}

export function compact(value: number): string {
  const size = Math.abs(value);
  if (size > 0 && size < 0.001) return value.toExponential(0);
  return size >= 9999.5 ? COMPACT.format(value) : amount(value).replace(',', '');
}

export const scientific = (value: number): string => (value === 0 ? '0' : value.toExponential(1));

/** Small shares get a second decimal. */
export function percent(share: number): string {
  return `${(100 * share).toFixed(share >= 0.00005 && share < 0.01 ? 2 : 1)}%`;
}

/** Minutes and seconds, with hours once there are any. */
export function clock(ms: number): string {
  const seconds = Math.floor(ms / 1000);
  const two = (value: number): string => String(Math.floor(value) % 60).padStart(2, '0');
  const start = seconds < 3600 ? Math.floor(seconds / 60) : `${Math.floor(seconds / 3600)}:${two(seconds / 60)}`;
  return `${start}:${two(seconds)}`;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function shortened(text: string, most: number): string {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : text;
}

/** A partition's description with a long list of stations counted, so that what happened to them stays in sight. */
export function briefly(description: string): string {
  return description.replace(
    /^(over: )?((?:[^,]+, ){3,}[^,]+)(?= (?:cut off from|cannot reach) the rest$)/,
    (_, over = '', names: string) => `${over}${names.split(', ').length} stations`,
  );
}

/** Pixels to a tenth, so that a change too small to see leaves the page alone. */
export const px = (value: number): number => Math.round(value * 10) / 10;
