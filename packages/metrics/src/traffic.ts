import type { LinkCounts, MessageCounts } from '@faircell/model';
import { LINK_COUNT_KEYS, type Report } from '@faircell/wire';

/** The last counts of one process of one station. */
export type Tally = Pick<Report, 'id' | 'instance' | 'links' | 'bytes' | 'discarded'>;

export type LinkTraffic = LinkCounts & { from: string; to: string };

export function linkTraffic(tallies: Iterable<Tally>): LinkTraffic[] {
  const links = new Map<string, LinkTraffic>();
  for (const { id: from, links: rows } of tallies) {
    for (const [to, ...values] of rows) {
      const link = { from, to } as LinkTraffic;
      for (const [at, key] of LINK_COUNT_KEYS.entries()) link[key] = values[at]!;
      const name = JSON.stringify([from, to]);
      const earlier = links.get(name);
      links.set(name, earlier ? merged(earlier, link) : link);
    }
  }
  return [...links.values()];
}

function merged(a: LinkTraffic, b: LinkTraffic): LinkTraffic {
  const sum = { ...a };
  for (const key of LINK_COUNT_KEYS) sum[key] += b[key];
  sum.meanDelayMs = (a.meanDelayMs * a.delayed + b.meanDelayMs * b.delayed) / (sum.delayed || 1);
  sum.maxDelayMs = Math.max(a.maxDelayMs, b.maxDelayMs);
  return sum;
}

const SENT = 1 + LINK_COUNT_KEYS.indexOf('sent');
const DROPPED = 1 + LINK_COUNT_KEYS.indexOf('dropped');
const RESENT = 1 + LINK_COUNT_KEYS.indexOf('resent');

export function messageCounts(tallies: Iterable<Tally>): MessageCounts {
  const counts = { sent: 0, bytes: 0, dropped: 0, resent: 0, undecodable: 0, stale: 0, foreign: 0 };
  for (const { links, bytes, discarded } of tallies) {
    for (const row of links) {
      counts.sent += row[SENT] as number;
      counts.dropped += row[DROPPED] as number;
      counts.resent += row[RESENT] as number;
    }
    counts.bytes += bytes;
    counts.undecodable += discarded.undecodable;
    counts.stale += discarded.stale;
    counts.foreign += discarded.foreign;
  }
  return counts;
}
