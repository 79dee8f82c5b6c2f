import { spawn, spawnSync } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { scratch } from '../../../../test/support/faircell.ts';
import { natsBinary } from '../../../../test/support/nats.ts';
import { requires } from '../../../../test/support/requires.ts';
import { startReaper } from './reaper.ts';

const PATIENTLY = { timeout: 60_000 };
const ps = (...args) => spawnSync('ps', args, { encoding: 'utf8' }).stdout.trim();
const stateOf = (pid) => ps('-o', 'stat=', '-p', `${pid}`).charAt(0);
// An orphan stays a zombie where process 1 does not collect it, as in many containers.
const isAlive = (pid) => !['', 'Z'].includes(stateOf(pid));

function launch(script) {
  const outfile = join(scratch(), 'launcher.mjs');
  const contents = `import { spawn } from 'node:child_process';
    import { startReaper } from './reaper.ts';
    import { startLocalServer } from './start.ts';
    const reaper = startReaper();
    ${script}`;
  const banner = { js: "import { createRequire as make } from 'node:module'; const require = make(import.meta.url);" };
  const stdin = { contents, resolveDir: import.meta.dirname };
  buildSync({ stdin, outfile, banner, bundle: true, platform: 'node', format: 'esm' });
  const launcher = spawn(process.execPath, [outfile], { detached: true, stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void launcher.kill('SIGKILL'));
  return launcher;
}

function sleeper() {
  const child = spawn('sleep', ['300']);
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

test.runIf(requires('ps')).each(['SIGKILL', 'SIGINT'])(
  "%s to the launcher's group leaves no process, stopped or not",
  async (signal) => {
    const launcher = launch(`
    await startLocalServer(${JSON.stringify(await natsBinary())}, { onSpawn: reaper.adopt });
    const station = spawn('sleep', ['300'], { detached: true });
    reaper.adopt(station);
    station.kill('SIGSTOP');
    console.log(String(station.pid));`);
    const station = Number(await once(launcher.stdout, 'data'));
    await expect.poll(() => stateOf(station), PATIENTLY).toBe('T');
    const children = ps('-A', '-o', 'ppid=,pid=')
      .split('\n')
      .map((line) => line.trim().split(/\s+/).map(Number))
      .flatMap(([parent, pid]) => (parent === launcher.pid ? [pid] : []));
    expect(children.filter(isAlive)).toHaveLength(3);

    process.kill(-launcher.pid, signal);
    await expect.poll(() => children.filter(isAlive), PATIENTLY).toEqual([]);
  },
);

test('does not keep the launcher alive', async () => {
  const launcher = launch(
    `reaper.adopt(spawn(process.execPath, ['--version'])); reaper.adopt(spawn('/no/such/program').on('error', () => {}));`,
  );
  expect(await once(launcher, 'exit')).toEqual([0, null]);
});

test.runIf(requires('posix'))(
  'release kills what is listed, and spares a process that has the id of an exited child',
  async () => {
    const [stranger, listed] = [sleeper(), sleeper()];
    const exited = Object.assign(new EventEmitter(), { pid: stranger.pid, exitCode: null, signalCode: null });
    const { adopt, release } = startReaper();
    adopt(exited);
    adopt(listed);
    exited.emit('exit');
    release();
    expect(await once(listed, 'exit')).toEqual([null, 'SIGKILL']);
    stranger.kill('SIGTERM');
    expect(await once(stranger, 'exit')).toEqual([null, 'SIGTERM']);
  },
);
