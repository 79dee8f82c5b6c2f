export type Payload = number[] | Float64Array;

/** Everything that one station ever tells another. docs/protocol.md has the whole exchange. */
export interface Message {
  /** Changes with each restart of the testbed, so that leftovers of an earlier attempt are recognised. */
  attempt: number;
  from: string;
  /** When the sender last started. A later one means that it has lost its memory. */
  life: number;
  /** Counts the sender's messages on this link in this life. Gaps measure loss. */
  sequence: number;
  /** The sender's clock, and the receiver's last reading plus the time it was held (or −1): a round trip. */
  sentAtMs: number;
  echoMs: number;
  /** The sender still hears the receiver. */
  hears: boolean;
  /** The sender wants an answer now. */
  urgent: boolean;
  /** How many of the receiver's messages the sender misses for each that it gets. */
  gap: number;
  /** A digest of the buckets that the sender shares with the receiver. */
  layout: number;
  /** The sender's round, and the last of the receiver's rounds that it does not need again. */
  round: number;
  ack: number;
  /** The updates of `round`, then of the round before. Those that the receiver has are left out. */
  updates: Update[];
}

/** One round's news for one neighbour. */
export interface Update {
  /** For how many rounds every station within that many hops has had a small residual. */
  calm: number;
  payload: Payload;
}
