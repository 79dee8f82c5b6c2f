import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { makeFolder, messageOf, writeWhole } from '@faircell/model';
import { runProgram } from './program.ts';

// The system's hooks write to the system's folders: they fail without root, and are not ours to run with it.
const SETTINGS = `#clear APT::Update::Pre-Invoke;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
Acquire::Languages "none";
`;

/** Unpacks the distribution's package into `folder` without root, and gives the server's path. apt checks signatures. */
export async function fetchWithApt(folder: string): Promise<string> {
  const settings = join(folder, 'apt.conf');
  const lists = join(folder, 'lists');
  const cache = join(folder, 'cache');
  const root = join(folder, 'root');
  writeWhole(settings, SETTINGS);
  makeFolder(join(lists, 'partial'));
  makeFolder(join(cache, 'archives/partial'));
  const apt = (...args: string[]): Promise<string> =>
    runProgram(
      'apt-get',
      ['-qq', '-c', settings, '-o', `Dir::State::Lists=${lists}`, '-o', `Dir::Cache=${cache}`, ...args],
      folder,
    );

  // One broken third-party source fails the update, though the list that we need has usually arrived.
  const updateFailure = await apt('update').then(() => '', messageOf);
  await apt('download', 'nats-server').catch((error: unknown) => {
    throw new Error([updateFailure, messageOf(error)].filter(Boolean).join('; '));
  });
  const archive = readdirSync(folder).find((name) => name.endsWith('.deb'));
  if (archive === undefined) throw new Error('apt-get downloaded nothing');
  await runProgram('dpkg-deb', ['--extract', join(folder, archive), root]);
  const binary = readdirSync(root, { recursive: true, encoding: 'utf8' }).find((path) =>
    /bin\/nats-server$/.test(path),
  );
  if (binary === undefined) throw new Error(`${archive} holds no nats-server`);
  return join(root, binary);
}
