import { loadScenario } from '@faircell/model';
import { solve } from '@faircell/solver';
import type { Command } from 'commander';
import { examples } from '../flags.ts';
import { formatLoad, table } from '../terminal/text.ts';

export function addSolve(program: Command): void {
  program
    .command('solve')
    .description('compute the optimal loads centrally, with no network')
    .argument('<scenario>', 'a YAML or JSON scenario')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', examples('faircell solve city.yaml'))
    .action((path: string, { json }: { json?: boolean }) => {
      const solution = solve(loadScenario(path));
      const rows = solution.stations.map(({ id, load }) => [id, formatLoad(load)]);
      console.log(json ? JSON.stringify(solution) : table([['station', 'load'], ...rows]));
    });
}
