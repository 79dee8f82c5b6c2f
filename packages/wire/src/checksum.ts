import { crc32 } from 'node:zlib';

export const CHECKSUM_BYTES = 4;
/** The CRC-32 of any bytes followed by their own, little-endian. */
const CHECKSUM_OF_SOUND_BYTES = 0x2144df1c;

/** Fills the last four bytes with the CRC-32 of those before them. */
export function writeChecksum(bytes: Buffer): void {
  const end = bytes.length - CHECKSUM_BYTES;
  bytes.writeUInt32LE(crc32(bytes.subarray(0, end)), end);
}

export function hasSoundChecksum(bytes: Uint8Array): boolean {
  return bytes.length > CHECKSUM_BYTES && crc32(bytes) === CHECKSUM_OF_SOUND_BYTES;
}
