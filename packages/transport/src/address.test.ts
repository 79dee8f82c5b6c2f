import { expect, test } from 'vitest';
import { parseNatsUrls } from './address.ts';

test("a list's first credentials serve for every server", () => {
  const address = { servers: ['a:4222', 'b:5222', '[::1]:4222'], secure: true, user: 'me', pass: 'p,w' };
  expect(parseNatsUrls('tls://me:p%2Cw@a, b:5222,nats://[::1]')).toEqual(address);
  expect(parseNatsUrls('tls://me:p%2Cw@a,me:p%2Cw@b:5222,[::1]')).toEqual(address);
});

test.each(['nats://me:secret@a,nats://me:other@b', 'nats://secret,half@a', 'nats://me:secret/@a'])(
  '%s is refused without being repeated',
  (text) => {
    expect(() => parseNatsUrls(text)).toThrow(/^address \d (?!.*secret)/);
  },
);
