import { watchHeap } from '../heap.ts';
import { seededRandom } from '../random.ts';

/** A set of discs. There is one object per set, so it can key a Map. */
export interface Cover {
  /** Ascending indices. */
  discs: readonly number[];
  /** Another set with the same hash, which is rare. */
  sameHash: Cover | undefined;
}

/**
 * The set of discs that cover one place, as that place moves across their edges. The set's hash is the exclusive or of
 * one random number for each disc (Zobrist hashing), so crossing an edge takes constant time.
 */
export class CoverWalk {
  readonly #hashOfDisc: Int32Array;
  readonly #byHash = new Map<number, Cover>();
  /** The discs of the set are the first `#size` of these, in no order. */
  readonly #members: Int32Array;
  /** By disc, its place among the members, or −1. */
  readonly #placeOf: Int32Array;
  #size = 0;
  #hash = 0;

  constructor(discCount: number) {
    const random = seededRandom(0, 'covers');
    // V8 keeps a whole number of 30 bits without allocating.
    this.#hashOfDisc = new Int32Array(discCount).map(() => random() * 2 ** 30);
    this.#members = new Int32Array(discCount);
    this.#placeOf = new Int32Array(discCount).fill(-1);
  }

  leaveAll(): void {
    for (let at = 0; at < this.#size; at++) this.#placeOf[this.#members[at]!] = -1;
    this.#size = 0;
    this.#hash = 0;
  }

  /** Enters the disc, or leaves it if the place was inside. Says whether it entered. */
  cross(disc: number): boolean {
    this.#hash ^= this.#hashOfDisc[disc]!;
    const place = this.#placeOf[disc]!;
    if (place < 0) {
      this.#placeOf[disc] = this.#size;
      this.#members[this.#size++] = disc;
      return true;
    }
    const last = this.#members[--this.#size]!;
    this.#members[place] = last;
    this.#placeOf[last] = place;
    this.#placeOf[disc] = -1;
    return false;
  }

  cover(): Cover {
    const first = this.#byHash.get(this.#hash);
    for (let known = first; known; known = known.sameHash) if (this.#isPresentSet(known.discs)) return known;
    const cover = { discs: Array.from(this.#members.slice(0, this.#size).sort()), sameHash: first };
    this.#byHash.set(this.#hash, cover);
    watchHeap(this.#size);
    return cover;
  }

  #isPresentSet(discs: readonly number[]): boolean {
    if (discs.length !== this.#size) return false;
    for (let at = 0; at < discs.length; at++) if (this.#placeOf[discs[at]!]! < 0) return false;
    return true;
  }
}
