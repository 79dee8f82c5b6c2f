import { execFileSync, spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { scratch } from './faircell.ts';
import { natsBinary } from './nats.ts';

/** A real server with these lines in its settings file, until the test ends. Gives its `host:port`. */
export async function configuredNats(...settings) {
  const path = join(scratch(), 'nats.conf');
  writeFileSync(path, ['listen: "127.0.0.1:-1"', ...settings].join('\n'));
  const server = spawn(await natsBinary(), ['--config', path]);
  onTestFinished(() => void server.kill('SIGKILL'));
  let log = '';
  server.stderr.on('data', (text) => (log += text));
  await vi.waitUntil(() => server.exitCode !== null || log.includes('Server is ready'), { timeout: 60_000 });
  if (server.exitCode !== null) throw new Error(log);
  return /connections on (\S+)/.exec(log)[1];
}

/** A self-signed certificate for 127.0.0.1 alone, and the `tls` settings of a server that shows it. */
export function loopbackCertificate() {
  const folder = scratch();
  const [certFile, keyFile] = ['cert.pem', 'key.pem'].map((name) => join(folder, name));
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=test';
  const names = ['-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync('openssl', [...request.split(' '), ...names, '-keyout', keyFile, '-out', certFile], { stdio: 'pipe' });
  const files = `cert_file: ${JSON.stringify(certFile)}, key_file: ${JSON.stringify(keyFile)}`;
  return { certFile, keyFile, tls: (more = '') => `tls { ${files}, timeout: 30 ${more && `, ${more}`} }` };
}
