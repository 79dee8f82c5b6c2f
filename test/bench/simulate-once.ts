// One simulation in a process of its own, so that its peak memory can be read.

import { DEFAULT_SETTINGS } from '@faircell/runs';
import { simulate } from '@faircell/simulator';
import { networkOfAbout } from './measure.ts';

const scenario = networkOfAbout(Number(process.argv[2]));
const marks = new Map();
const watch = ({ nowMs }) => marks.set(nowMs, performance.now());

simulate({ scenario, events: [], settings: DEFAULT_SETTINGS }, { watch }).then(({ result }) => {
  // From round 20 to 100 the compiler has warmed up, and the large parts of any network are still at work.
  const roundMs = (marks.get(100) - marks.get(20)) / 80;
  const { converged, rounds } = result;
  console.log(
    JSON.stringify({
      stations: scenario.stations.length,
      converged,
      rounds,
      roundMs,
      peakMb: process.resourceUsage().maxRSS / 1000,
    }),
  );
  process.exit();
});
