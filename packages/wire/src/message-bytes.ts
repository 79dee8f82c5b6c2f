// A message on the wire: a head, the updates, the sender's id and a checksum. docs/protocol.md lists the bytes.
// The layout is fixed, so the simulator knows a message's size without encoding it.

import { CHECKSUM_BYTES, hasSoundChecksum, writeChecksum } from './checksum.ts';
import { consecutiveRows, copyNumbers, type Message, STANDING_LENGTH, type Update } from './message.ts';

const WIRE_VERSION = 2;

/** Where the small fields of the head are, in bytes. The doubles follow them. */
const AT = { version: 0, flags: 1, updateCount: 2, rowLength: 3, layout: 4, rowCount: 8, idBytes: 12, doubles: 16 };
const FLAG = { hears: 1, urgent: 2, latestSpoken: 4, previousSpoken: 8 };
const HEAD_DOUBLES = 8;

/** An update is its calm, the standing and the rows. */
const doublesPerUpdate = (rowCount: number, rowLength: number): number => 1 + STANDING_LENGTH + rowCount * rowLength;
const countUpdates = ({ latest, previous }: Message): number => (previous ? 2 : latest ? 1 : 0);

function countDoubles(message: Message): number {
  const { latest } = message;
  return HEAD_DOUBLES + (latest ? countUpdates(message) * doublesPerUpdate(latest.rows.length, latest.rowLength) : 0);
}

/** The size of the encoded message, whose sender's id takes `idBytes` in UTF-8. */
export function sizeOf(message: Message, idBytes: number): number {
  return AT.doubles + 8 * countDoubles(message) + idBytes + CHECKSUM_BYTES;
}

export function encodeMessage(message: Message): Uint8Array {
  const { latest, previous } = message;
  const idBytes = Buffer.byteLength(message.from);
  // Node's pool of small buffers is aligned for doubles, and far cheaper than an ArrayBuffer for each message.
  const bytes = Buffer.allocUnsafe(sizeOf(message, idBytes));
  bytes[AT.version] = WIRE_VERSION;
  bytes[AT.flags] =
    (message.hears ? FLAG.hears : 0) |
    (message.urgent ? FLAG.urgent : 0) |
    (latest?.spoken ? FLAG.latestSpoken : 0) |
    (previous?.spoken ? FLAG.previousSpoken : 0);
  bytes[AT.updateCount] = countUpdates(message);
  bytes[AT.rowLength] = latest?.rowLength ?? 0;
  bytes.writeInt32LE(message.layout, AT.layout);
  bytes.writeUInt32LE(latest?.rows.length ?? 0, AT.rowCount);
  bytes.writeUInt32LE(idBytes, AT.idBytes);

  const doubles = new Float64Array(bytes.buffer, bytes.byteOffset + AT.doubles, countDoubles(message));
  const { attempt, life, sequence, sentAtMs, echoMs, lossOdds, round, ack } = message;
  doubles.set([attempt, life, sequence, sentAtMs, echoMs, lossOdds, round, ack]);
  let at = HEAD_DOUBLES;
  for (const update of [latest, previous]) {
    if (!update) continue;
    doubles[at] = update.calm;
    at = copyNumbers(update, doubles, at + 1);
  }
  bytes.write(message.from, AT.doubles + doubles.byteLength);
  writeChecksum(bytes);
  return bytes;
}

const isCount = (value: number): boolean => Number.isSafeInteger(value) && value >= 0;

/** Undefined unless the checksum and the sizes are right, every number is finite, and every count is whole. */
export function decodeMessage(received: Uint8Array): Message | undefined {
  if (received.length < AT.doubles || received[AT.version] !== WIRE_VERSION || !hasSoundChecksum(received)) return;
  // The copy is aligned, and lets go of the large buffer that the bytes arrived in.
  const bytes = Buffer.allocUnsafe(received.length);
  bytes.set(received);
  const flags = bytes[AT.flags]!;
  const updateCount = bytes[AT.updateCount]!;
  const rowLength = bytes[AT.rowLength]!;
  const rowCount = bytes.readUInt32LE(AT.rowCount);
  const updateLength = doublesPerUpdate(rowCount, rowLength);
  const idAt = AT.doubles + 8 * (HEAD_DOUBLES + updateCount * updateLength);
  const idEnd = idAt + bytes.readUInt32LE(AT.idBytes);
  if (updateCount > 2 || (updateCount > 0 && rowLength === 0) || idEnd + CHECKSUM_BYTES !== bytes.length) return;
  if (!areFinite(bytes, AT.doubles, idAt)) return;

  const doubles = new Float64Array(bytes.buffer, bytes.byteOffset + AT.doubles, (idAt - AT.doubles) / 8);
  const round = doubles[6]!;
  const updateAt = (age: number, spokenFlag: number): Update | undefined => {
    if (age >= updateCount) return undefined;
    const start = HEAD_DOUBLES + age * updateLength;
    const numbers = doubles.subarray(start + 1, start + updateLength);
    const spoken = (flags & spokenFlag) !== 0;
    return { round: round - age, calm: doubles[start]!, spoken, numbers, rowLength, rows: consecutiveRows(rowCount) };
  };
  const message: Message = {
    attempt: doubles[0]!,
    from: bytes.toString('utf8', idAt, idEnd),
    life: doubles[1]!,
    sequence: doubles[2]!,
    sentAtMs: doubles[3]!,
    echoMs: doubles[4]!,
    hears: (flags & FLAG.hears) !== 0,
    urgent: (flags & FLAG.urgent) !== 0,
    lossOdds: doubles[5]!,
    layout: bytes.readInt32LE(AT.layout),
    round,
    ack: doubles[7]!,
    latest: updateAt(0, FLAG.latestSpoken),
    previous: updateAt(1, FLAG.previousSpoken),
  };
  const counts = [message.attempt, message.sequence, round, message.latest?.calm ?? 0, message.previous?.calm ?? 0];
  return counts.every(isCount) && message.lossOdds >= 0 ? message : undefined;
}

/** Looks at the exponents, which spares a station that has only just started from boxing each number. */
function areFinite(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start + 7; at < end; at += 8) if ((bytes[at]! & 0x7f) === 0x7f && bytes[at - 1]! >= 0xf0) return false;
  return true;
}
