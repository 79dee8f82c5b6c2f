// An example plug-in: each station announces its marginal utility, and the holders of a bucket shift it toward the
// higher ones. Try it with: faircell simulate --algorithm deploy/algorithms/shift.mjs --param step=0.8

const MARGINAL = 0;
const GIVE = 1;

/** What moves from a neighbour to this station. Both work it out from the same numbers, so they agree. */
function gainFrom(share, { amount, shares, say }) {
  const { heard } = share;
  if (!heard) return 0;
  const wanted = (say[MARGINAL] - heard[MARGINAL]) * Math.min(say[GIVE], heard[GIVE]);
  // Nobody can give more than it has, even to all other holders at once.
  return Math.min(Math.max(wanted, -amount / shares.length), share.amount / shares.length);
}

function shift(bucket) {
  const { amount, demand, shares } = bucket;
  const gain = shares.reduce((sum, share) => sum + gainFrom(share, bucket), 0);
  // A holder that crashes or returns leaves the bucket under- or overclaimed, so scale it to the demand.
  const claimed = shares.reduce((sum, share) => sum + share.amount, amount);
  const part = claimed > 0 ? (amount + gain) / claimed : 1 / (shares.length + 1);
  bucket.amount = demand * Math.min(Math.max(part, 0), 1);
}

/** The logarithm of U′(load), and how much load it takes to lower that by one. */
function marginalAt({ kind, weight, alpha = 1, limit }, load) {
  if (kind === 'soft-limit') return { marginal: Math.log(weight) - (3 * load) / limit, loadPerLevel: limit / 3 };
  return { marginal: Math.log(weight) - alpha * Math.log(load), loadPerLevel: load / alpha };
}

/** @type {import('faircell').Algorithm} */
export default {
  valuesPerShare: 2,
  speaksToAll: true,
  // Both ends of a shift must see the same round.
  onLoss: 'wait',
  paramNames: ['step'],

  start({ params }) {
    const { step = 0.5 } = params;
    if (typeof step !== 'number' || step <= 0) throw new Error(`step must be a number above 0, not ${step}`);

    return (station) => {
      let load = station.fixedLoad;
      let shared = 0;
      for (const bucket of station.buckets) {
        shift(bucket);
        load += bucket.amount;
        shared += bucket.demand;
      }

      const { marginal, loadPerLevel } = marginalAt(station.utility, load);
      for (const { demand, shares, say } of station.buckets) {
        say[MARGINAL] = marginal;
        // All shifts together must not overshoot, so each gets its part of what the station can give.
        say[GIVE] = (step * loadPerLevel * demand) / shared / shares.length;
      }
    };
  },
};
