import { cpus } from 'node:os';
import { speedUp } from './against-release.ts';
import { catalogs } from './catalogs.ts';
import { bucketFilling, central } from './computing.ts';
import { events } from './events.ts';
import { formats } from './formats.ts';
import { lossTime } from './loss.ts';
import { roundTime, startUp } from './processes.ts';
import { requestLog } from './request-log.ts';
import { rounds } from './rounds.ts';
import { simulation, size } from './scale.ts';
import { soak } from './soak.ts';
import { tracking } from './tracking.ts';

const USUAL = {
  'round-time': roundTime,
  'start-up': startUp,
  rounds,
  loss: lossTime,
  central,
  catalogs,
  simulation,
  'speed-up': speedUp,
  events,
  tracking,
  'bucket-filling': bucketFilling,
};
const ALL = { ...USUAL, formats, 'request-log': requestLog, size, soak };

async function main(names) {
  const unknown = names.find((name) => !Object.hasOwn(ALL, name));
  if (unknown) throw new Error(`there is no benchmark "${unknown}": choose from ${Object.keys(ALL).join(', ')}`);
  console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}`);
  for (const name of names.length > 0 ? names : Object.keys(USUAL)) {
    console.log(`\n${name}`);
    await ALL[name]();
  }
}

main(process.argv.slice(2)).then(
  () => process.exit(),
  (error) => {
    console.error(error);
    process.exit(3);
  },
);
