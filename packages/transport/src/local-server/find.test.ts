import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { EnvironmentError, writeWhole } from '@faircell/model';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { scratch } from '../../../../test/support/faircell.ts';
import { requires } from '../../../../test/support/requires.ts';
import { findServerBinary } from './find.ts';
import { thisMachine } from './machine.ts';

const BUILD = 'nats-server-v2.10.24-darwin-amd64';
const ARCHIVE = `${BUILD}.tar.gz`;
const quietly = () => {};
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const versionOf = (binary) => execFileSync(binary, { encoding: 'utf8' }).trim();

afterEach(() => vi.unstubAllEnvs());

function program(path, says) {
  writeWhole(path, `#!/bin/sh\necho '${says}'\n`);
  chmodSync(path, 0o755);
  return path;
}

function machine(more = {}) {
  const cacheFolder = join(scratch(), "a user's $HOME");
  return { platform: 'darwin', arch: 'x64', distributions: [], programFolders: [], cacheFolder, ...more };
}

/** A release on loopback, laid out like the official ones. */
async function release(says = 'nats-server: release') {
  const folder = scratch();
  program(join(folder, BUILD, 'nats-server'), says);
  const archive = execFileSync('tar', ['-czf', '-', BUILD], { cwd: folder });
  const files = new Map([
    [`/${ARCHIVE}`, archive],
    ['/SHA256SUMS', `${sha256('other')}  ${ARCHIVE}.sbom\n${sha256(archive)}  ${ARCHIVE}\n`],
  ]);
  const server = createServer(({ url }, response) =>
    response.writeHead(files.has(url) ? 200 : 404).end(files.get(url)),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { files, releaseUrl: `http://127.0.0.1:${server.address().port}` };
}

// The stand-ins for a server are shell scripts.
const hasShell = requires('posix');

test.runIf(hasShell)('looks along the path and then in /usr/sbin, never in the current folder', () => {
  vi.stubEnv('PATH', '/a::.:/b');
  vi.stubEnv('XDG_CACHE_HOME', '/c');
  expect(thisMachine()).toMatchObject({ programFolders: ['/a', '/b', '/usr/sbin'], cacheFolder: '/c/faircell' });
});

test.runIf(hasShell)('prefers the first installed server that runs to a cached one', async () => {
  const here = machine({ programFolders: [scratch(), scratch(), scratch()] });
  program(join(here.cacheFolder, 'darwin-x64/nats-server'), 'nats-server: cached');
  writeWhole(join(here.programFolders[1], 'nats-server'), 'not a program');
  const installed = program(join(here.programFolders[2], 'nats-server'), 'nats-server: installed');
  expect(await findServerBinary(expect.unreachable, here)).toBe(installed);
});

describe.runIf(hasShell)('the official release', () => {
  test('is fetched once, saying so', async () => {
    const here = machine(await release());
    const say = vi.fn();
    const binary = await findServerBinary(say, here);
    expect(versionOf(binary)).toBe('nats-server: release');
    expect(await findServerBinary(say, here)).toBe(binary);
    expect(say.mock.calls).toEqual([[expect.stringContaining(here.cacheFolder)]]);
  });

  test('replaces a damaged copy, when several fetch at once', async () => {
    const here = machine(await release());
    const cached = join(here.cacheFolder, 'darwin-x64/nats-server');
    writeWhole(cached, '');
    const versions = await Promise.all([1, 2, 3, 4].map(() => findServerBinary(quietly, here).then(versionOf)));
    expect(versions).toEqual(Array(4).fill('nats-server: release'));
    expect(readdirSync(dirname(cached))).toEqual(['nats-server']);
  });

  test.each([
    ['does not match its published checksum', (files) => files.set(`/${ARCHIVE}`, 'something else')],
    [`its checksums list no ${ARCHIVE}`, (files) => files.set('/SHA256SUMS', '<html>Please sign in</html>')],
    ['SHA256SUMS: HTTP 404', (files) => files.delete('/SHA256SUMS')],
    ['does not run on this machine', () => {}, 'Illegal instruction'],
  ])('is refused: %s', async (cause, spoil, says) => {
    const { files, releaseUrl } = await release(says);
    spoil(files);
    const here = machine({ releaseUrl });
    const error = await findServerBinary(quietly, here).catch((error) => error);
    expect(error).toBeInstanceOf(EnvironmentError);
    expect(error.message).toContain(cause);
    expect(error.message).toContain('`brew install nats-server`');
    expect(readdirSync(join(here.cacheFolder, 'darwin-x64'))).toEqual([]);
  });

  test('says so if the cache cannot be written', async () => {
    const here = machine(await release());
    writeWhole(here.cacheFolder, 'a file');
    await expect(findServerBinary(quietly, here)).rejects.toThrow(/cannot create the folder .*not a folder/);
  });
});

describe.runIf(requires('apt'))('apt', () => {
  /** Gives the real apt a repository of one package, a broken source and a hook, and none of the system's settings. */
  function repository(name) {
    const folder = scratch();
    const control = `Package: ${name}\nVersion: 1\nArchitecture: all\nMaintainer: test\nDescription: test\n`;
    writeWhole(join(folder, 'package/DEBIAN/control'), control);
    chmodSync(join(folder, 'package/DEBIAN'), 0o755);
    program(join(folder, 'package/usr/sbin/nats-server'), 'nats-server: apt');
    execFileSync('dpkg-deb', ['--build', 'package', 'a.deb'], { cwd: folder });
    const deb = readFileSync(join(folder, 'a.deb'));
    writeWhole(join(folder, 'Packages'), `${control}Filename: ./a.deb\nSize: ${deb.length}\nSHA256: ${sha256(deb)}\n`);
    const sources = [folder, `${folder}/gone`].map((path) => `deb [trusted=yes] copy:${path} ./\n`);
    writeWhole(join(folder, 'etc/sources.list'), sources.join(''));
    writeWhole(join(folder, 'etc/apt.conf.d/hook'), `APT::Update::Pre-Invoke { "touch ${folder}/hooked"; };\n`);
    writeWhole(join(folder, 'apt.conf'), `Dir::Etc "${folder}/etc";\nDir::State::status "/dev/null";\n`);
    vi.stubEnv('APT_CONFIG', join(folder, 'apt.conf'));
    return folder;
  }

  test('gives its package despite a broken source, and runs no hook', async () => {
    const folder = repository('nats-server');
    const binary = await findServerBinary(quietly, machine({ distributions: ['ubuntu', 'debian'] }));
    expect(versionOf(binary)).toBe('nats-server: apt');
    expect(readdirSync(dirname(binary))).toEqual(['nats-server']);
    expect(existsSync(join(folder, 'hooked'))).toBe(false);
  });

  test('without the package, gives way to the release, or else to the install command', async () => {
    repository('another');
    const here = machine({ distributions: ['debian'], ...(await release()) });
    expect(versionOf(await findServerBinary(quietly, here))).toBe('nats-server: release');
    await expect(findServerBinary(quietly, machine({ platform: 'linux', distributions: ['debian'] }))).rejects.toThrow(
      /apt-get: E: .*nats-server\n.*`sudo apt-get install nats-server`/,
    );
  });
});
