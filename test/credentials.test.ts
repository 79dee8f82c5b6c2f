import { spawn } from 'node:child_process';
import { nkeys } from 'nats';
import { expect, onTestFinished, test } from 'vitest';
import { casePath, expectLoads, optimalLoads } from './support/cases.ts';
import { faircell } from './support/faircell.ts';
import { natsBinary } from './support/nats.ts';
import { fileWith, resultOf, until } from './support/testbed.ts';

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
  const settings = [
    'listen: "127.0.0.1:-1"',
    `operator: "${jwt(operator, operator, { type: 'operator' })}"`,
    'resolver: MEMORY',
    `resolver_preload: { ${account.getPublicKey()}: "${jwt(operator, account, { type: 'account', limits })}" }`,
  ];
  const server = spawn(await natsBinary(), ['--config', fileWith('nats.conf', settings.join('\n'))]);
  onTestFinished(() => void server.kill('SIGKILL'));
  let log = '';
  server.stderr.on('data', (text) => (log += text));
  await until(() => server.exitCode !== null || log.includes('Server is ready'));
  expect(log).toContain('Server is ready');
  const address = ['--nats', /connections on (\S+)/.exec(log)[1], '--nats-creds'];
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
