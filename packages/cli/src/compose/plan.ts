import { readFileSync, statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { withJoiners } from '@faircell/faults';
import type { ExperimentFlags } from '@faircell/launcher';
import { InputError, quoted } from '@faircell/model';
import { type Experiment, isPlugIn } from '@faircell/runs';
import type { Command } from 'commander';
import type { ComposePlan } from './compose-file.ts';
import { containerPath, PACKAGE_ROOT, pathWriter } from './host-paths.ts';

/** Slow enough for a person to follow. A scenario with frames has a pace of its own. */
const PACE = '150ms';

/** The flags that `command` was given become the defaults of their variables. `folder` will hold the Compose file. */
export function planCompose(
  scenarioPath: string,
  { scenario, events, settings }: Experiment,
  flags: ExperimentFlags,
  command: Command,
  folder: string,
): ComposePlan {
  const stations = withJoiners(scenario, events).stations.map(({ id }) => id);
  const unpassable = stations.find((id) => /[\0\p{Surrogate}]/u.test(id));
  if (unpassable) throw new InputError(`${scenarioPath}: no command line can hold the id ${quoted(unpassable)}`);

  const given = new Map([['scenario', scenarioPath]]);
  if (flags.events !== undefined) given.set('events', flags.events);
  if (isPlugIn(settings.algorithm)) given.set('algorithm', checkedPlugIn(settings.algorithm));
  for (const path of given.values()) {
    const stats = statSync(path);
    if (!stats.isFile() && !stats.isDirectory())
      throw new InputError(`${path} is a pipe or a device, and Compose needs a file that stays: save it first`);
  }
  const paths = pathWriter(folder, [PACKAGE_ROOT, ...given.values()]);

  const defaultOf = (name: string): string => {
    if (given.has(name)) return containerPath(name, given.get(name)!);
    const value = flags[name as keyof ExperimentFlags];
    // A parameter may hold any text, so it goes among the arguments and not into a variable's default.
    if (name === 'param') return '';
    if (value === undefined) return name === 'pace' && scenario.frames.length === 0 ? PACE : '';
    return typeof value === 'boolean' ? String(value || '') : command.getOptionValue(name).replace(/\s+/g, '');
  };
  return {
    stations,
    context: paths.write(PACKAGE_ROOT),
    isRelative: paths.isRelative,
    files: [...given].map(([role, path]) => ({ source: paths.write(path), target: containerPath(role, path) })),
    scenario: defaultOf('scenario'),
    coordinatorArguments: [
      ...(flags.event ?? []).map((text) => `--event=${text}`),
      ...(flags.param ?? []).map((text) => `--param=${text}`),
    ],
    variables: new Map(
      command.options.flatMap((option) => (option.envVar ? [[option.envVar, defaultOf(option.attributeName())]] : [])),
    ),
  };
}

/** Only the plug-in's own file reaches the containers. */
function checkedPlugIn(path: string): string {
  const imports = readFileSync(path, 'utf8').matchAll(/^(?:import|export)\b(?:[\w\s{},*$]*\bfrom)?\s*['"](.+?)['"]/gm);
  const outside = [...imports].map((match) => match[1]!).find((name) => !isBuiltin(name));
  if (outside === undefined) return path;
  throw new InputError(
    `${path} imports ${quoted(outside)}, which the containers lack: bundle it into one file, such as with esbuild --bundle --format=esm`,
  );
}
