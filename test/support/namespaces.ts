import { execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { onTestFinished } from 'vitest';

const ip = (...args) => execFileSync('ip', args, { stdio: 'pipe' });

/**
 * One network namespace for each address, joined by a bridge in a namespace of its own. Nothing is added to the
 * caller's network, and the hosts reach only each other. All is removed when the test ends. Needs root.
 */
export function makeHosts(addresses) {
  const makeNamespace = (label) => {
    const name = `faircell-${randomBytes(4).toString('hex')}-${label}`;
    ip('netns', 'add', name);
    onTestFinished(() => void ip('netns', 'delete', name));
    return name;
  };
  const hub = makeNamespace('hub');
  ip('-n', hub, 'link', 'add', 'name', 'switch', 'up', 'type', 'bridge');

  return addresses.map((address, index) => {
    const name = makeNamespace(index);
    ip('-n', hub, 'link', 'add', `port${index}`, 'type', 'veth', 'peer', 'name', 'eth0', 'netns', name);
    ip('-n', hub, 'link', 'set', `port${index}`, 'master', 'switch', 'up');
    ip('-n', name, 'address', 'add', `${address}/24`, 'dev', 'eth0');
    for (const device of ['lo', 'eth0']) ip('-n', name, 'link', 'set', device, 'up');
    return { address, start: (command, options) => startIn(name, command, options) };
  });
}

/** `output` grows as it prints, and `done` gives it with the exit code. nsenter becomes the program, pid and all. */
function startIn(namespace, command, options) {
  const child = spawn('nsenter', [`--net=/run/netns/${namespace}`, ...command], options);
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (bytes) => {
    output.stdout += bytes;
  });
  child.stderr.on('data', (bytes) => {
    output.stderr += bytes;
  });
  const done = new Promise((resolve) => child.on('close', (code) => resolve({ code, ...output })));
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await done;
  });
  return { child, output, done };
}
