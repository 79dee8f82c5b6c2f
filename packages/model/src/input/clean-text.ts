/** Text without what cannot be seen, so that two ids that look the same are the same. */
export function cleanText(input: string): string {
  if (/^[!-~]*$/.test(input)) return input;
  return input
    .replace(/[\u200b\u200e\u200f\u2060\ufeff]/g, '')
    .replace(/[\u00a0\u202f]/g, ' ')
    .trim()
    .normalize('NFC');
}
