/** The words of a header, in lower case and without accents: `SiteLatitude (°N)` gives site, latitude, n. */
export function wordsOf(text: string): string[] {
  const plain = text
    .replace(/[º˚]/g, ' ')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC')
    .replaceAll('ł', 'l')
    .replaceAll('ß', 'ss');
  return plain.match(/[\p{L}\p{M}]+|\d+/gu) ?? [];
}

/** Text as it is compared: without case, accents, spaces and punctuation. */
export function folded(text: string): string {
  return wordsOf(text).join('') || text.trim();
}

/** `1 row`, `2,014 rows`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatDistance(metres: number): string {
  const [value, unit] = metres < 1000 ? [metres, 'm'] : [metres / 1000, 'km'];
  return `${value.toLocaleString('en-US', { maximumSignificantDigits: 4 })} ${unit}`;
}

/** `12.5%`. */
export function formatShare(share: number): string {
  return `${(100 * share).toLocaleString('en-US', { maximumSignificantDigits: 3 })}%`;
}
