export interface Estimate {
  mean: number;
  /** Half the width of the mean's 95% interval, by Student's t. One value gives none. */
  ci95: number | null;
}

export function estimate(values: readonly number[]): Estimate {
  const count = values.length;
  // Summing the offsets from the first keeps the mean of equal values exact.
  const mean = values[0]! + values.reduce((sum, value) => sum + (value - values[0]!), 0) / count;
  if (count < 2) return { mean, ci95: null };
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (count - 1);
  return { mean, ci95: studentT95(count - 1) * Math.sqrt(variance / count) };
}

/** The t within ± which Student's distribution has 95% of its mass. */
export function studentT95(degrees: number): number {
  let low = 0;
  let high = Math.PI / 2;
  for (let step = 0; step < 50; step++) {
    const middle = (low + high) / 2;
    if (massWithin(middle, degrees) < 0.95) low = middle;
    else high = middle;
  }
  return Math.sqrt(degrees) * Math.tan(low);
}

/** The finite series for whole degrees of freedom, with t = √degrees · tan(angle). */
function massWithin(angle: number, degrees: number): number {
  const isOdd = degrees % 2 === 1;
  const cos = Math.cos(angle);
  let sum = 0;
  let term = isOdd ? cos : 1;
  for (let power = isOdd ? 1 : 0; power <= degrees - 2; power += 2) {
    sum += term;
    term *= (cos * cos * (power + 1)) / (power + 2);
  }
  return isOdd ? (2 / Math.PI) * (angle + Math.sin(angle) * sum) : Math.sin(angle) * sum;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)]! + sorted[Math.ceil(middle)]!) / 2;
}
