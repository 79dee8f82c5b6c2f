// The baseline: a process that only passes bytes of a given size to its neighbours, in lock-step, over bare NATS.
import { connect } from 'nats';

const { nats: address, id, links, rounds, fromRound } = JSON.parse(process.argv[2]);

connect(address).then(async (nats) => {
  const heard = new Array(rounds + 1).fill(0);
  let round = 0;
  let firstAtMs = 0;
  const send = () => {
    for (const [to, size] of links) {
      const bytes = Buffer.allocUnsafe(size);
      bytes.writeUInt16BE(round);
      nats.publish(`bare.${to}`, bytes);
    }
  };
  let started = false;
  const advance = () => {
    while (started && round < rounds && heard[round] === links.length) {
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
