/** A set of discs. There is one object per set, so it can key a Map. */
export interface Cover {
  /** Ascending indices. */
  discs: readonly number[];
  /** The sets that differ from this one by one disc, as far as they have been asked for. */
  next?: Map<number, Cover>;
}

export interface Covers {
  of(discs: readonly number[]): Cover;
  /** The set on the other side of a disc's edge. */
  across(cover: Cover, disc: number): Cover;
}

export function createCovers(): Covers {
  const byKey = new Map<string, Cover>();
  const of = (unsorted: readonly number[]): Cover => {
    const discs = unsorted.toSorted((a, b) => a - b);
    const key = discs.join();
    let cover = byKey.get(key);
    if (!cover) {
      cover = { discs, next: undefined };
      byKey.set(key, cover);
    }
    return cover;
  };
  const across = (cover: Cover, disc: number): Cover => {
    cover.next ??= new Map();
    let other = cover.next.get(disc);
    if (!other) {
      other = of(cover.discs.includes(disc) ? cover.discs.filter((member) => member !== disc) : [...cover.discs, disc]);
      cover.next.set(disc, other);
    }
    return other;
  };
  return { of, across };
}
