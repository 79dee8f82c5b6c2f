import { seal, unseal } from './envelope.ts';
import type { Message, Payload } from './message.ts';

const WIRE_VERSION = 1;

export function encodeMessage(message: Message): Uint8Array {
  const { attempt, from, life, sequence, sentAtMs, echoMs, hears, urgent, gap, layout, round, ack } = message;
  const fields: unknown[] = [
    WIRE_VERSION,
    attempt,
    from,
    life,
    sequence,
    sentAtMs,
    echoMs,
    hears,
    urgent,
    gap,
    layout,
    round,
    ack,
  ];
  for (const { calm, payload } of message.updates) fields.push(calm, bytesOf(payload));
  return seal(fields);
}

const FIXED_FIELDS = 13;
const isNumber = (value: unknown): value is number => Number.isFinite(value);
const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

/** Undefined unless every field has its type and every number is finite. */
export function decodeMessage(bytes: Uint8Array): Message | undefined {
  const fields = unseal(bytes);
  if (!Array.isArray(fields) || fields[0] !== WIRE_VERSION || fields.length > FIXED_FIELDS + 4) return undefined;
  const [, attempt, from, life, sequence, sentAtMs, echoMs, hears, urgent, gap, layout, round, ack] =
    fields as unknown[];
  if (typeof from !== 'string' || typeof hears !== 'boolean' || typeof urgent !== 'boolean') return undefined;
  if (!isCount(attempt) || !isCount(sequence) || !isCount(layout) || !isCount(round)) return undefined;
  if (!isNumber(life) || !isNumber(sentAtMs) || !isNumber(echoMs) || !isNumber(ack) || !isNumber(gap)) return undefined;
  const updates: Message['updates'] = [];
  for (let at = FIXED_FIELDS; at < fields.length; at += 2) {
    const calm: unknown = fields[at];
    const payload = doublesOf(fields[at + 1]);
    if (!isCount(calm) || !payload) return undefined;
    updates.push({ calm, payload });
  }
  return { attempt, from, life, sequence, sentAtMs, echoMs, hears, urgent, gap, layout, round, ack, updates };
}

// Node's pool of small buffers is aligned for doubles, and far cheaper than an ArrayBuffer for each payload.

function bytesOf(payload: Payload): Uint8Array {
  const bytes = Buffer.allocUnsafe(8 * payload.length);
  new Float64Array(bytes.buffer, bytes.byteOffset, payload.length).set(payload);
  return bytes;
}

/** Undefined unless all are finite. Their exponents tell, which spares an unoptimised station from boxing each one. */
function doublesOf(bytes: unknown): Float64Array | undefined {
  if (!(bytes instanceof Uint8Array) || bytes.length % 8 !== 0) return undefined;
  for (let at = 7; at < bytes.length; at += 8)
    if ((bytes[at]! & 0x7f) === 0x7f && bytes[at - 1]! >= 0xf0) return undefined;
  const aligned = Buffer.allocUnsafe(bytes.length);
  aligned.set(bytes);
  return new Float64Array(aligned.buffer, aligned.byteOffset, bytes.length / 8);
}
