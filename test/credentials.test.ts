import { nkeys } from '@nats-io/transport-node';
import { expect, test } from 'vitest';
import { casePath, expectLoads, optimalLoads } from './support/cases.ts';
import { configuredNats } from './support/configured-nats.ts';
import { faircell } from './support/faircell.ts';
import { fileWith, resultOf } from './support/testbed.ts';

const encoded = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

/** A claim about one key that another signs, as NATS's own tools write them. */
function jwt(issuer, subject, nats) {
  const claims = { iat: 1, iss: issuer.getPublicKey(), sub: subject.getPublicKey(), nats: { ...nats, version: 2 } };
  const text = `${encoded({ typ: 'JWT', alg: 'ed25519-nkey' })}.${encoded(claims)}`;
  return `${text}.${Buffer.from(issuer.sign(Buffer.from(text))).toString('base64url')}`;
}

/** A new user's file, as Windows saves it. */
function credentialsFile(account, permissions = {}) {
  const user = nkeys.createUser();
  const lines = [
    '-----BEGIN NATS USER JWT-----',
    jwt(account, user, { type: 'user', subs: -1, data: -1, payload: -1, ...permissions }),
    '------END NATS USER JWT------',
    '',
    '-----BEGIN USER NKEY SEED-----',
    Buffer.from(user.getSeed()).toString(),
    '------END USER NKEY SEED------',
  ];
  return fileWith('user.creds', lines.join('\r\n'));
}

test('a credentials file admits every process of a run, and one without the rights is told so', async () => {
  const [operator, account] = [nkeys.createOperator(), nkeys.createAccount()];
  const limits = { subs: -1, data: -1, payload: -1, conn: -1, wildcards: true };
  const server = await configuredNats(
    `operator: "${jwt(operator, operator, { type: 'operator' })}"`,
    'resolver: MEMORY',
    `resolver_preload: { ${account.getPublicKey()}: "${jwt(operator, account, { type: 'account', limits })}" }`,
  );
  const address = ['--nats', server, '--nats-creds'];
  const run = ['run', casePath('two-stations'), ...address];

  expectLoads((await resultOf([...run, credentialsFile(account)])).result.stations, optimalLoads('two-stations'));
  expect(await faircell([...run, credentialsFile(nkeys.createAccount())])).toMatchObject({
    code: 3,
    stderr: expect.stringContaining('refused the credentials'),
  });
  const gagged = credentialsFile(account, { pub: { deny: ['faircell.>'] } });
  for (const command of [run, ['status', ...address]]) {
    expect(await faircell([...command, gagged])).toMatchObject({
      code: 3,
      stderr: expect.stringContaining('does not let this user publish on faircell.'),
    });
  }
});

test('a server with room for only some of the processes ends the run, naming its limit', async () => {
  const server = await configuredNats('max_connections: 2');
  expect(await faircell(['run', casePath('two-stations'), '--nats', server])).toMatchObject({
    code: 3,
    stderr: expect.stringContaining('raise its max_connections'),
  });
});
