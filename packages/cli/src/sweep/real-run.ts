import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { VERSION } from '@faircell/launcher';
import { EnvironmentError, InputError, type Result } from '@faircell/model';
import { readTrace } from '@faircell/report';
import { type Experiment, isPlugIn, saveExperiment } from '@faircell/runs';
import type { PlannedCell, RealRun } from '@faircell/studies';
import { ExitCode } from '../exit-code.ts';

const COMMAND = fileURLToPath(new URL('faircell.js', import.meta.url));

export interface RealRunOptions extends RealRun {
  env: NodeJS.ProcessEnv;
  memory?: number;
  stationsPerProcess?: number;
}

/** `faircell run` in a process of its own, so that nothing of one run lingers into the next. */
export async function runAsChild(
  experiment: Experiment,
  { folder, signal, preload, env: given, memory, stationsPerProcess }: RealRunOptions,
): ReturnType<PlannedCell['runReal']> {
  const env = preload ? { ...given, NODE_OPTIONS: `${given.NODE_OPTIONS ?? ''} --import ${preload}` } : given;
  const input = resolve(`${folder}.input`);
  saveExperiment(input, experiment, { faircell: VERSION, command: 'run' });
  const { algorithm } = experiment.settings;
  const args = [COMMAND, 'run', input, '--out', resolve(folder), '--json'];
  if (isPlugIn(algorithm)) args.push('--algorithm', algorithm);
  if (memory) args.push('--memory', `${memory / 1e6}MB`);
  if (stationsPerProcess) args.push('--stations-per-process', String(stationsPerProcess));
  const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'pipe'] });
  const interrupt = (): boolean => child.kill('SIGINT');
  signal.addEventListener('abort', interrupt);
  try {
    const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
    if (signal.aborted) return undefined;
    if (code === ExitCode.done || code === ExitCode.notConverged) {
      const result: Result | undefined = stdout ? JSON.parse(stdout) : undefined;
      const lost = result?.timeline.find(({ kind }) => kind === 'down');
      // Its figures would be those of another network than the sweep's. A plug-in that hangs is just a run that fails.
      if (lost && (result?.converged || !isPlugIn(algorithm)))
        throw new EnvironmentError(
          `${folder}: ${lost.description}, with no event to explain it. The same command tries again`,
        );
      return !result || result.outcome === 'interrupted' ? undefined : { result, trace: readTrace(folder) };
    }
    const cause =
      /^faircell: (.*)/ms.exec(stderr)?.[1]?.trim() ?? `faircell run ended with ${code ?? child.signalCode}`;
    throw new (code === ExitCode.badInput ? InputError : EnvironmentError)(`${folder}: ${cause}`);
  } finally {
    signal.removeEventListener('abort', interrupt);
    rmSync(input, { recursive: true, force: true });
  }
}
