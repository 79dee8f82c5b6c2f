/** Everything that one station ever tells another. docs/protocol.md has the whole exchange. */
export interface Message {
  /** Changes with each restart of the testbed, so that leftovers of an earlier attempt are recognised. */
  attempt: number;
  from: string;
  /** When the sender last started. A later one means that it has lost its memory. */
  life: number;
  /** Counts the sender's messages on this link in this life. A number that is skipped shows a loss. */
  sequence: number;
  /** The sender's clock, and the receiver's last reading plus the time it was held (or −1): a round trip. */
  sentAtMs: number;
  echoMs: number;
  /** The sender still hears the receiver. */
  hears: boolean;
  /** The sender wants an answer now. */
  urgent: boolean;
  /** How many of the receiver's messages the sender misses for each that it gets. */
  lossOdds: number;
  /** A digest of which buckets the two share. Their demand is no part of it. */
  layout: number;
  /** The sender's round, and the last of the receiver's rounds that it does not need again. */
  round: number;
  ack: number;
  /** The update of `round`, unless the receiver has it. */
  latest: Update | undefined;
  /** The update of the round before, if the receiver may lack that too. It comes only with `latest`. */
  previous: Update | undefined;
}

/** One round's news for one neighbour. It never changes once it is made. */
export interface Update {
  readonly round: number;
  /** For how many rounds every station within that many hops has had a small residual. */
  readonly calm: number;
  /** False in the update that opens a link: the method has yet to speak on it, so its values mean nothing. */
  readonly spoken: boolean;
  /** The sender's standing, then rows: a bucket's N, the sender's y of it, and the method's values. */
  readonly numbers: ArrayLike<number>;
  readonly rowLength: number;
  /**
   * For each bucket that the two share, its row. So all of a station's updates of one round can share their `numbers`.
   * Only these rows go on the wire.
   */
  readonly rows: readonly number[];
}

/** The numbers before the first row, and those in a row before the method's values. */
export const STANDING_LENGTH = 6;
export const ROW_HEAD_LENGTH = 2;

const rowsByCount: number[][] = [];

/** The `rows` of an update that holds nothing but its receiver's buckets. */
export function consecutiveRows(count: number): readonly number[] {
  rowsByCount[count] ??= Array.from({ length: count }, (_, row) => row);
  return rowsByCount[count];
}

/** Writes the standing and the receiver's rows, one after another. Returns the place after them. */
export function copyNumbers({ numbers, rows, rowLength }: Update, into: number[] | Float64Array, start = 0): number {
  let at = start;
  for (let field = 0; field < STANDING_LENGTH; field++) into[at++] = numbers[field]!;
  for (let common = 0; common < rows.length; common++) {
    const row = STANDING_LENGTH + rows[common]! * rowLength;
    for (let field = 0; field < rowLength; field++) into[at++] = numbers[row + field]!;
  }
  return at;
}
