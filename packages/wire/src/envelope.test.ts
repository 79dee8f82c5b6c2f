import { crc32 } from 'node:zlib';
import { Packr } from 'msgpackr/pack';
import { expect, test } from 'vitest';
import { seal, unseal } from './envelope.ts';

test('an envelope is MessagePack, then its CRC-32', () => {
  // The checksum is from Python's zlib.
  expect(Buffer.from(seal([1, 'a'])).toString('hex')).toBe('9201a161624066ba');
});

test('a few bytes that announce a list of billions are refused at once', () => {
  const bytes = Buffer.from('dd01ffffff0000000000', 'hex');
  bytes.writeUInt32LE(crc32(bytes.subarray(0, 6)), 6);
  expect(unseal(bytes)).toBeUndefined();
});

test('references between values are refused', () => {
  // msgpackr's own encoding of a list that holds one empty list twice.
  const bytes = Buffer.concat([new Packr({ structuredClone: true }).pack(Array(2).fill([])), Buffer.alloc(4)]);
  bytes.writeUInt32LE(crc32(bytes.subarray(0, -4)), bytes.length - 4);
  expect(unseal(bytes)).toBeUndefined();
});

test('an object may have more than 65,535 keys', () => {
  const wide = Object.fromEntries(Array.from({ length: 70_000 }, (_, index) => [`f${index}`, index]));
  expect(unseal(seal(wide)).f69999).toBe(69_999);
});
