import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { Packr } from 'msgpackr/pack';
import { expect, test } from 'vitest';
import { stationsOnBench, TWO_STATIONS } from '../../../test/support/bench-of-stations.ts';
import { seal, unseal } from './envelope.ts';
import { decodeMessage, encodeMessage } from './message-bytes.ts';

const MESSAGE = {
  attempt: 1_797_000_000_000,
  from: 'b é',
  life: 0.5,
  sequence: 7,
  sentAtMs: 12.25,
  echoMs: -1,
  hears: true,
  urgent: false,
  gap: 0.1,
  layout: 4_000_000_000,
  round: 3,
  ack: -1,
  updates: [{ calm: 2, payload: Float64Array.of(1 / 3, -5e-324, Number.MAX_VALUE, 2 ** 53) }],
};
const seeded = { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 2000) };

test('a message arrives to the last bit', () => {
  expect(decodeMessage(encodeMessage(MESSAGE))).toEqual(MESSAGE);
});

test('a frame is MessagePack, then its CRC-32', () => {
  // The checksum is from Python's zlib.
  expect(Buffer.from(seal([1, 'a'])).toString('hex')).toBe('9201a161624066ba');
});

test('every flipped bit and every cut is caught', () => {
  const bytes = encodeMessage(MESSAGE);
  for (let bit = 0; bit < bytes.length * 8; bit++) {
    const damaged = Uint8Array.from(bytes);
    damaged[bit >> 3] ^= 1 << (bit & 7);
    expect(decodeMessage(damaged)).toBeUndefined();
    expect(decodeMessage(bytes.subarray(0, bit >> 3))).toBeUndefined();
  }
});

test.each([Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY])(
  'a payload with %s in it is refused',
  (value) => {
    expect(decodeMessage(encodeMessage({ ...MESSAGE, updates: [{ calm: 0, payload: [1, value] }] }))).toBeUndefined();
  },
);

test('arbitrary bytes under a right checksum are refused, and do not upset the next message', () => {
  const property = fc.property(fc.uint8Array({ maxLength: 40 }), (body) => {
    const bytes = Buffer.concat([body, Buffer.alloc(4)]);
    bytes.writeUInt32LE(crc32(body), body.length);
    expect(decodeMessage(bytes)).toBeUndefined();
    expect(decodeMessage(encodeMessage(MESSAGE))).toEqual(MESSAGE);
  });
  fc.assert(property, seeded);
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

test('a message with any one field replaced is dropped, or leaves the station finite', () => {
  const property = fc.property(
    fc.nat(14),
    fc.oneof(
      fc.anything(),
      fc.double(),
      fc.float64Array({ minLength: 10, maxLength: 10 }).map(({ buffer }) => new Uint8Array(buffer)),
    ),
    (at, value) => {
      const bench = stationsOnBench(TWO_STATIONS);
      bench.step(3);
      const letter = bench.inFlight.find(({ to }) => to === 'a');
      const fields = unseal(encodeMessage(letter.message));
      letter.message = decodeMessage(seal(fields.with(at, value))) ?? letter.message;
      bench.step(20);
      expect(bench.loads().every(Number.isFinite)).toBe(true);
    },
  );
  fc.assert(property, seeded);
});
