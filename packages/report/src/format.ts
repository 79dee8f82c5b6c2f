/** With thousands separators, and an exponent only at the extremes. */
export function rounded(value: number, digits = 3): string {
  if (value !== 0 && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e12)) return value.toExponential(1);
  const isWholeEnough = Math.abs(value) >= 10 ** digits;
  return value.toLocaleString(
    'en-US',
    isWholeEnough ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits },
  );
}

export function percent(share: number): string {
  return `${rounded(share * 100)}%`;
}

export function duration(ms: number): string {
  return ms >= 1000 ? `${rounded(ms / 1000)} s` : `${rounded(ms)} ms`;
}
