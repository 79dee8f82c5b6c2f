// Each file in ../transcripts is a script with its output. After a deliberate change to the protocol, rewrite them
// with `npx vitest run transcripts -u`, and read the difference.

import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { stationsOnBench, TWO_STATIONS } from '../../../test/support/bench-of-stations.ts';

const FOLDER = fileURLToPath(new URL('../transcripts/', import.meta.url));

/** Takes half of the difference in load, so two stations are done in one round and every number can be checked by eye. */
const meetHalfway = {
  valuesPerShare: 0,
  start:
    () =>
    ({ own, buckets: [bucket] }) => {
      if (!bucket) return;
      const [{ neighbour, amount }] = bucket.shares;
      const total = own.load + neighbour.load + (bucket.demand - bucket.amount - amount);
      bucket.amount = Math.min(Math.max(bucket.amount + total / 2 - own.load, 0), bucket.demand);
    },
};

const millisecondsIn = (text) => Number.parseFloat(text) * (text.endsWith('ms') ? 1 : 1000);

function describeMessage({ from, to, message, resent }) {
  const updates = [message.latest, message.previous]
    .filter(Boolean)
    .map(({ round, calm }) => `update ${round} (calm ${calm})`);
  const flags = [resent && 'resent', message.urgent && 'urgent', !message.hears && `does not hear ${to}`];
  const content = [updates.join(' and ') || 'no update', `ack ${message.ack}`, ...flags.filter(Boolean)];
  return `${from} -> ${to} #${message.sequence}: ${content.join(', ')}`;
}

function describeEvent({ station, kind, round, load, neighbour, neighbours }) {
  if (kind === 'round') return `${station} computes round ${round}: load ${load}`;
  const about = kind === 'timeout' || kind === 'waiting' ? neighbours.join(', ') : neighbour;
  return `${station} ${[kind, about].filter(Boolean).join(' ')}${load === undefined ? '' : `: load ${load}`}`;
}

function play(script) {
  const cut = new Set();
  const output = [];
  const bench = stationsOnBench([], { algorithm: meetHalfway });
  let showsAll = true;
  const say = (text) => output.push(`${`${bench.nowMs} ms`.padStart(10)}  ${text}`);
  const inFlight = (from, to) => bench.inFlight.find((letter) => letter.from === from && letter.to === to);
  const given = (id) => TWO_STATIONS.find((station) => station.id === id);

  bench.drop = ({ from, to }) => cut.has(`${from} ${to}`);
  bench.onSend = (letter) => showsAll && say(describeMessage(letter));
  bench.onTell = (event) => (showsAll || event.kind !== 'round') && say(describeEvent(event));
  bench.onReceive = ({ from, to, message }, reception) =>
    showsAll && reception !== 'accepted' && say(`${to} discards #${message.sequence} of ${from} as ${reception}`);

  const commands = {
    'on-loss': (onLoss) => Object.assign(bench.settings, { onLoss }),
    start(...ids) {
      for (const id of ids) bench.start(given(id));
    },
    kill: (id) => delete bench.stations[id],
    deliver: () => bench.step(),
    tick: (time) => bench.step(millisecondsIn(time)),
    quietly(command, ...words) {
      showsAll = false;
      commands[command](...words);
      showsAll = true;
    },
    drop: (from, _, to) => bench.inFlight.splice(bench.inFlight.indexOf(inFlight(from, to)), 1),
    duplicate: (from, _, to) => bench.inFlight.push(inFlight(from, to)),
    cut: (from, _, to) => cut.add(`${from} ${to}`),
    heal: () => cut.clear(),
    own: (id, fixedLoad) => bench.assign({ ...given(id), fixedLoad: Number(fixedLoad) }),
    shared: (id, demand) =>
      bench.assign({ ...given(id), buckets: [{ ...given(id).buckets[0], demand: Number(demand) }] }),
  };

  for (const line of script.trimEnd().split(/\r?\n/)) {
    if (line.startsWith(' ')) continue;
    output.push(line);
    const [command, ...words] = line.split(' ');
    if (line !== '' && command !== '#') commands[command](...words);
  }
  return `${output.join('\n')}\n`;
}

test.each(readdirSync(FOLDER).filter((name) => name.endsWith('.txt')))('%s', async (name) => {
  await expect(play(readFileSync(FOLDER + name, 'utf8'))).toMatchFileSnapshot(FOLDER + name);
});
