import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stationsOnBench, TWO_STATIONS } from '../../../test/support/bench-of-stations.ts';
import { decodeMessage, encodeMessage, sizeOf } from './message-bytes.ts';

const STANDING = [1, 2, 3, 4, 5, 6];
const UPDATE = {
  numbers: Float64Array.of(...STANDING, 1 / 3, -5e-324, Number.MAX_VALUE, 2 ** 53),
  rowLength: 2,
  rows: [0, 1],
};
const MESSAGE = {
  attempt: 1_797_000_000_000,
  from: 'b é',
  life: 0.5,
  sequence: 7,
  sentAtMs: 12.25,
  echoMs: -1,
  hears: true,
  urgent: false,
  lossOdds: 0.1,
  layout: -2_000_000_000,
  round: 3,
  ack: -1,
  latest: { ...UPDATE, round: 3, calm: 2, spoken: true },
  previous: { ...UPDATE, round: 2, calm: 0, spoken: false },
};
const seeded = { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 500) };

test('a message arrives to the last bit', () => {
  expect(decodeMessage(encodeMessage(MESSAGE))).toEqual(MESSAGE);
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
    expect(
      decodeMessage(
        encodeMessage({ ...MESSAGE, latest: { ...MESSAGE.latest, numbers: UPDATE.numbers.with(7, value) } }),
      ),
    ).toBeUndefined();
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

test('only the rows of the receiver travel, and the size is known without encoding', () => {
  const latest = { ...MESSAGE.latest, numbers: [...STANDING, 10, 11, 20, 21, 30, 31], rows: [2, 0] };
  const message = { ...MESSAGE, latest, previous: undefined };
  const bytes = encodeMessage(message);
  expect([...decodeMessage(bytes).latest.numbers]).toEqual([...STANDING, 30, 31, 10, 11]);
  // The head, the calm with ten numbers, four bytes of id and the checksum.
  expect([bytes.length, sizeOf(message, 4)]).toEqual([80 + 88 + 4 + 4, 176]);
});

test('a message with any eight bytes replaced under a right checksum is dropped, or leaves the station finite', () => {
  const property = fc.property(fc.nat(21), fc.double(), (at, value) => {
    const bench = stationsOnBench(TWO_STATIONS);
    bench.step(3);
    const letter = bench.inFlight.find(({ to }) => to === 'a');
    const bytes = encodeMessage(letter.message);
    bytes.writeDoubleLE(value, 8 * at);
    bytes.writeUInt32LE(crc32(bytes.subarray(0, -4)), bytes.length - 4);
    letter.message = decodeMessage(bytes) ?? letter.message;
    bench.step(20);
    expect(bench.loads().every(Number.isFinite)).toBe(true);
  });
  fc.assert(property, seeded);
});
