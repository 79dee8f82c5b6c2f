import { seal, unseal } from '@faircell/wire';

const HEADER_BYTES = 8;
/** The most that one request or reply may hold. */
const MOST_CALL_BYTES = 1_000_000_000;

/** A value as NATS payloads that each fit `maxPayload`: the piece's index, the number of pieces, and its bytes. */
export function toPieces(value: unknown, maxPayload: number): Uint8Array[] {
  const bytes = seal(value);
  const size = maxPayload - HEADER_BYTES;
  const count = Math.ceil(bytes.length / size);
  return Array.from({ length: count }, (_, index) => {
    const header = Buffer.allocUnsafe(HEADER_BYTES);
    header.writeUInt32BE(index, 0);
    header.writeUInt32BE(count, 4);
    return Buffer.concat([header, bytes.subarray(index * size, (index + 1) * size)]);
  });
}

/** Adds a piece to those before it. NATS keeps one sender's messages in order, so a gap means that the value is lost. */
export function addPiece(pieces: Uint8Array[], payload: Uint8Array): { value: unknown } | 'more' | 'broken' {
  if (payload.length <= HEADER_BYTES) return 'broken';
  const header = new DataView(payload.buffer, payload.byteOffset);
  const count = header.getUint32(4);
  if (header.getUint32(0) !== pieces.length || (count - 1) * payload.length > MOST_CALL_BYTES) return 'broken';
  if (pieces.push(payload.subarray(HEADER_BYTES)) < count) return 'more';
  const value = unseal(pieces.length === 1 ? pieces[0]! : Buffer.concat(pieces));
  return value === undefined ? 'broken' : { value };
}
