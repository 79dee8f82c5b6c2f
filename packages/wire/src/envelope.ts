import { crc32 } from 'node:zlib';
// The package's main entry searches for a native add-on, which takes longer than a station's whole start.
import { Packr } from 'msgpackr/pack';

const CHECKSUM_BYTES = 4;
/** The CRC-32 of any bytes followed by their own, little-endian. */
const CHECKSUM_OF_SOUND_ENVELOPE = 0x2144df1c;

const packr = new Packr({
  // Records would share structure between messages, which breaks as soon as one is lost.
  useRecords: false,
  // Otherwise an object may have only 65,535 keys.
  variableMapSize: true,
  // References are read unless this is said, and with them a few bytes can stand for a vast value.
  structuredClone: false,
});

/** MessagePack, followed by its CRC-32. Keys must be our own: `__proto__` would arrive under another name. */
export function seal(value: unknown): Uint8Array {
  const body = packr.pack(value);
  const bytes = Buffer.allocUnsafe(body.length + CHECKSUM_BYTES);
  bytes.set(body);
  bytes.writeUInt32LE(crc32(body), body.length);
  return bytes;
}

/** Undefined for bytes that are damaged, or were never sealed. */
export function unseal(bytes: Uint8Array): unknown {
  if (bytes.length <= CHECKSUM_BYTES || crc32(bytes) !== CHECKSUM_OF_SOUND_ENVELOPE) return undefined;
  try {
    return packr.unpack(bytes, bytes.length - CHECKSUM_BYTES);
  } catch {
    return undefined;
  }
}
