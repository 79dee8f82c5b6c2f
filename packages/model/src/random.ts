/** Uniform numbers in [0, 1). */
export type Random = () => number;

/** A generator (sfc32) that depends only on the seed and the labels, so that each use has a stream of its own. */
export function seededRandom(seed: number, ...labels: (string | number)[]): Random {
  const key = JSON.stringify([seed, ...labels]);
  let a = hash32(key, 1);
  let b = hash32(key, 2);
  let c = hash32(key, 3);
  let counter = 1;
  const next: Random = () => {
    const sum = (a + b + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + sum) | 0;
    return (sum >>> 0) / 2 ** 32;
  };
  for (let warmUp = 0; warmUp < 12; warmUp++) next();
  return next;
}

export function hash32(text: string, salt = 0): number {
  let hash = Math.imul(salt + 1, 0x9e3779b9);
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x85ebca6b);
    hash ^= hash >>> 15;
  }
  return hash >>> 0;
}

/** A standard normal number, by Box-Muller. */
export function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** An exponential number with mean 1. */
export function exponential(random: Random): number {
  return -Math.log(1 - random());
}
