// Each file in ../transcripts is a script with its output. After a deliberate change to sync, rewrite them with
// `npx vitest run transcripts -u`, and read the difference.

import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Coordinator } from '@faircell/coordinator';
import { methodNamed } from '@faircell/methods';
import { loadScenario } from '@faircell/model';
import { DEFAULT_SETTINGS } from '@faircell/runs';
import { Group, StationLog } from '@faircell/station';
import { expect, test } from 'vitest';
import { casePath } from '../../../test/support/cases.ts';
import { MemoryArchive } from './memory-archive.ts';
import { VirtualNetwork } from './virtual-network.ts';

const FOLDER = fileURLToPath(new URL('../transcripts/', import.meta.url));
const EXPERIMENT = {
  scenario: loadScenario(casePath('two-stations')),
  events: [],
  settings: { ...DEFAULT_SETTINGS, logLevel: 'silent' },
};

function describeRequest({ batch: { number, ids, reports } }) {
  const states = reports.map(({ id, life }) =>
    life.settledAtMs === undefined ? `${id} works` : `${id} rests with load ${life.load.toFixed(0)}`,
  );
  return `batch ${number}: ${[ids && `introduces ${ids}`, ...states].filter(Boolean).join('; ') || 'nothing new'}`;
}

function describeReply({ batch, kind, message, assignments = [] }) {
  const given = assignments.map(
    ({ topology, demand }) => `assigns ${topology.id} ${demand.fixedLoad} + ${demand.buckets}`,
  );
  return `reply ${batch}: ${[kind, message, ...given].filter(Boolean).join('; ')}`;
}

/** The stations talk to each other freely. Sync messages move at the end of each command, so their times are round. */
function play(script) {
  const output = [];
  const network = new VirtualNetwork();
  const archive = new MemoryArchive(true);
  const say = (text) => output.push(`${`${network.nowMs} ms`.padStart(10)}  ${text}`);
  const processes = new Map();
  const requests = [];
  let coordinator: Coordinator | undefined;

  const nudge = () => {
    for (const { group } of processes.values()) group.hurry(network.nowMs);
  };

  function carry(request) {
    const process = processes.get(request.instance);
    say(`${request.instance} sends ${describeRequest(request)}`);
    const reply = coordinator?.sync(request);
    if (!reply) return;
    say(`${request.instance} ${process.held ? 'has yet to get' : 'gets'} ${describeReply(reply)}`);
    if (reply.kind === 'refused') processes.delete(request.instance);
    else if (process.held) process.held.push(reply);
    else process.group.hear(reply, network.nowMs);
  }

  const commands = {
    coordinator() {
      const around = { nowMs: () => network.nowMs, archive, signalled: false, nudge, say };
      coordinator = new Coordinator(EXPERIMENT, around);
      for (const { group } of processes.values()) group.sync(network.nowMs);
    },
    kill() {
      coordinator = undefined;
    },
    process(name, id, held) {
      const log = new StationLog(id, { real: false, write() {} });
      const process = { alarmMs: 0, held: held && [] };
      process.group = new Group([id], {
        instance: name,
        equip: () => ({ algorithm: methodNamed('dqa'), transmit: network.transmit, log }),
        wake: () => network.wake(id),
        ask: (request) => requests.push(request),
        setAlarm: (alarmMs) => Object.assign(process, { alarmMs }),
      });
      processes.set(name, process);
      network.add(id, process.group.members.get(id));
    },
    hold: (name) => Object.assign(processes.get(name), { held: [] }),
    lose: (name) => Object.assign(processes.get(name), { held: undefined }),
    deliver(name) {
      const { group, held } = processes.get(name);
      commands.lose(name);
      for (const reply of held) group.hear(reply, network.nowMs);
    },
    tick: (time) => network.runUntil(network.nowMs + Number.parseFloat(time)),
    quietly(command, ...words) {
      const { length } = output;
      perform(command, ...words);
      output.length = length;
    },
    shared(value) {
      coordinator.attempt.add([{ kind: 'demand', region: 1, file: 'f1', value: Number(value), atMs: 0 }]);
      coordinator.announce(coordinator.attempt);
    },
    judge() {
      coordinator.tick(true);
      say(`verdict: ${coordinator.attempt.director.verdict.outcome}`);
    },
  };

  function perform(command, ...words) {
    commands[command](...words);
    for (const { group, alarmMs } of processes.values()) if (alarmMs <= network.nowMs) group.sync(network.nowMs);
    while (requests.length > 0) carry(requests.shift());
  }

  for (const line of script.trimEnd().split(/\r?\n/)) {
    if (line.startsWith(' ')) continue;
    output.push(line);
    if (line !== '' && !line.startsWith('#')) perform(...line.split(' '));
  }
  return `${output.join('\n')}\n`;
}

test.each(readdirSync(FOLDER))('%s', async (name) => {
  await expect(play(readFileSync(FOLDER + name, 'utf8'))).toMatchFileSnapshot(FOLDER + name);
});
