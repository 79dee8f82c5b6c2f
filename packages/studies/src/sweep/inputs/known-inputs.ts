import { inWorkers } from '../../workers.ts';
import type { SweepPlan } from '../plan.ts';
import type { Fingerprints } from './fingerprints.ts';
import { type Source, sourceAt } from './source.ts';
import type { Inputs } from './stored-inputs.ts';

/** For each cell, all that is known to decide its runs before they are made. */
export async function knownInputs({ cells, real }: SweepPlan, fingerprints: Fingerprints): Promise<Inputs[]> {
  const plugIns = [...new Set(cells.flatMap(({ plugIn }) => plugIn ?? []))];
  const loaded = new Map<string | undefined, Source[]>();
  await inWorkers(
    {
      job: 'plugInSources',
      count: plugIns.length,
      inputAt: (index) => plugIns[index]!,
      spoilsThread: () => true,
      onOutput: (sources, index) => loaded.set(plugIns[index], sources),
    },
    1,
  );
  // JavaScript leaves the last digits of Math.log and Math.exp to the engine.
  const engine = `V8 ${process.versions.v8} on ${process.arch}`;
  return cells.map(({ given, files, plugIn }) => {
    const sources = [
      'build:faircell' as const,
      ...files.map((path) => sourceAt('file', path)),
      ...(loaded.get(plugIn) ?? []),
    ];
    return {
      given: { ...given, '--real': String(real), "Node's JavaScript engine": engine },
      sources: Object.fromEntries(sources.map((source) => [source, fingerprints.of(source)])),
    };
  });
}
