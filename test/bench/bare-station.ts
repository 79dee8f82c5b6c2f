// The baseline: a process that only passes bytes of a given size to its neighbours, in lock-step, over bare NATS.
// Its engine and its client are tuned as a station's are.
import { connect } from '@nats-io/transport-node';
// biome-ignore lint/style/noRestrictedImports: the package's entry would bring a whole station into the baseline.
import { tuneEngineForOneStation } from '../../services/station/src/tune-engine.ts';

const { nats: address, id, neighbours, size, rounds, fromRound } = JSON.parse(process.argv[2]);

connect({ ...address, noAsyncTraces: true, resolve: false }).then(async (nats) => {
  tuneEngineForOneStation();
  const heard = new Array(rounds + 1).fill(0);
  let round = 0;
  let firstAtMs = 0;
  const send = () => {
    for (const to of neighbours) {
      const bytes = Buffer.allocUnsafe(size);
      bytes.writeUInt16BE(round);
      nats.publish(`bare.${to}`, bytes);
    }
  };
  let started = false;
  const advance = () => {
    while (started && round < rounds && heard[round] === neighbours.length) {
      if (++round === fromRound) firstAtMs = Date.now();
      send();
      if (round === rounds) console.log(JSON.stringify({ firstAtMs, lastAtMs: Date.now() }));
    }
  };
  const onMessage = (_, { data }) => {
    heard[(data[0] << 8) | data[1]]++;
    advance();
  };
  const onStart = () => {
    started = true;
    send();
    advance();
  };
  nats.subscribe(`bare.${id}`, { callback: onMessage });
  nats.subscribe('start', { callback: onStart });
  await nats.flush();
  console.log(JSON.stringify({ readyAtMs: Date.now() }));
});
