// A station process under `faircell run`. It is bundled by itself, so that it starts quickly and stays small.
import { EnvironmentError, InputError } from '@faircell/model';
import { runStations } from './service.ts';

const { FAIRCELL_CHILD = '{}' } = process.env;

// The launcher closes the input when the run is over.
process.stdin.on('end', () => process.exit()).resume();

runStations({ ...JSON.parse(FAIRCELL_CHILD), ids: process.argv.slice(3) }).catch((error: unknown) => {
  console.error(error instanceof InputError || error instanceof EnvironmentError ? error.message : error);
  process.exit(error instanceof InputError ? 2 : 3);
});
