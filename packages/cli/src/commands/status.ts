import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type NatsFlags, natsFlagsShape } from '@faircell/launcher';
import { causeOf, EnvironmentError, InputError, type Result } from '@faircell/model';
import type { Command } from 'commander';
import { z } from 'zod';
import { checkFlags, examples } from '../flags.ts';
import { latestRun } from '../latest-run.ts';
import { addNatsFlags } from '../nats-flags.ts';
import { findTestbed, withTestbed } from '../remote.ts';
import { printResult } from '../terminal/summary.ts';

const flagsSchema = z.object({ ...natsFlagsShape, json: z.boolean().optional() });

export function addStatus(program: Command): void {
  const command = program
    .command('status')
    .description("show a running testbed's loads")
    .option('--json', 'print the result so far, as JSON');
  addNatsFlags(command)
    .addHelpText('after', examples('faircell status', 'docker compose exec coordinator faircell status --json'))
    .action(async () => {
      const flags = checkFlags(flagsSchema, command);
      await printResult(await resultSoFar(flags), flags.json);
    });
}

async function resultSoFar(flags: NatsFlags): Promise<Result> {
  const saved = join(latestRun(), 'result.json');
  if (!findTestbed(flags) && flags.name === undefined && existsSync(saved)) {
    console.error(`No testbed is running here. This is ${saved}.`);
    try {
      return JSON.parse(readFileSync(saved, 'utf8'));
    } catch (error) {
      throw new InputError(`cannot read ${saved}: ${causeOf(error)}`);
    }
  }
  const status = await withTestbed(flags, (control) => control('status', { full: true }));
  if (status.phase === 'running') return status.result;
  throw new EnvironmentError(
    `there is no result yet: the testbed is waiting for ${status.missing.slice(0, 12).join(', ')}`,
  );
}
