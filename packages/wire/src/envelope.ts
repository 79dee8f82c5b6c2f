// The package's main entry searches for a native add-on, which takes longer than a station's whole start.
import { Packr } from 'msgpackr/pack';
import { CHECKSUM_BYTES, hasSoundChecksum, writeChecksum } from './checksum.ts';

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
  writeChecksum(bytes);
  return bytes;
}

/** Undefined for bytes that are damaged, or were never sealed. */
export function unseal(bytes: Uint8Array): unknown {
  if (!hasSoundChecksum(bytes)) return undefined;
  try {
    return packr.unpack(bytes, bytes.length - CHECKSUM_BYTES);
  } catch {
    return undefined;
  }
}
