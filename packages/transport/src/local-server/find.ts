import { existsSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { causeOf, EnvironmentError } from '@faircell/model';
import { fetchWithApt } from './apt.ts';
import { inDraftFolder } from './draft-folder.ts';
import { installCommand, type Machine, thisMachine } from './machine.ts';
import { runProgram } from './program.ts';
import { binaryName, fetchRelease, RELEASE } from './release.ts';

interface Source {
  name: string;
  /** Unpacks a server into the folder and gives its path. */
  fetch(folder: string): Promise<string>;
}

/** The path of a nats-server that runs: an installed one, else a cached one, else one fetched into the cache. */
export async function findServerBinary(say: (note: string) => void, machine: Machine = thisMachine()): Promise<string> {
  const name = binaryName(machine.platform);
  // Machines of different kinds can share a home folder.
  const cached = join(machine.cacheFolder, `${machine.platform}-${machine.arch}`, name);
  for (const binary of [...machine.programFolders.map((folder) => join(folder, name)), cached]) {
    if (await isServer(binary)) return binary;
  }

  const failures: string[] = [];
  for (const source of sourcesFor(machine)) {
    say(`No NATS server found. Fetching ${source.name} into ${dirname(cached)} (once)...`);
    try {
      await fetchInto(cached, source);
      return cached;
    } catch (error) {
      // Another process may have succeeded meanwhile, and Windows cannot replace a program that runs.
      if (await isServer(cached)) return cached;
      failures.push(`  ${source.name}: ${causeOf(error)}`);
    }
  }
  throw new EnvironmentError(
    [
      'no NATS server is installed, and none could be fetched',
      ...failures,
      `Install one with \`${installCommand(machine)}\`, or name a running one with --nats URL.`,
    ].join('\n'),
  );
}

function sourcesFor({ distributions, releaseUrl, platform, arch }: Machine): Source[] {
  const sources: Source[] = [];
  if (distributions.includes('debian')) sources.push({ name: "apt's nats-server package", fetch: fetchWithApt });
  // Also after apt: older Debian and Ubuntu releases have no such package.
  if (releaseUrl !== undefined) {
    sources.push({
      name: `the official release ${RELEASE}`,
      fetch: (folder) => fetchRelease(folder, releaseUrl, platform, arch),
    });
  }
  return sources;
}

/** Each process works in a folder of its own and ends with one rename, so several at once need no lock. */
function fetchInto(cached: string, source: Source): Promise<void> {
  return inDraftFolder(dirname(cached), async (folder) => {
    const binary = await source.fetch(folder);
    if (!(await isServer(binary))) throw new Error('its nats-server does not run on this machine');
    renameSync(binary, cached);
  });
}

async function isServer(binary: string): Promise<boolean> {
  if (!existsSync(binary)) return false;
  const version = await runProgram(binary, ['--version']).catch(() => '');
  return version.startsWith('nats-server');
}
