import { readFileSync } from 'node:fs';
import { freemem, totalmem } from 'node:os';
import { posix } from 'node:path';

/** A file's text, or nothing where there is no such file. */
type Read = (path: string) => string;

/** Where each version of Linux's control groups keeps its figures. */
const CONTROL_GROUPS = [
  {
    membership: /^0::(.*)/m,
    root: '/sys/fs/cgroup',
    limit: 'memory.max',
    usage: 'memory.current',
    pageCache: ['active_file', 'inactive_file'],
  },
  {
    membership: /^\d+:(?:[^:]*,)?memory(?:,[^:]*)?:(.*)/m,
    root: '/sys/fs/cgroup/memory',
    limit: 'memory.limit_in_bytes',
    usage: 'memory.usage_in_bytes',
    pageCache: ['total_active_file', 'total_inactive_file'],
  },
];

/** How much more memory this process and its children can take before the system ends one of them. */
export function availableBytes(): number {
  // macOS counts its file cache as used, so its figure says little.
  if (process.platform === 'darwin') return Math.max(freemem(), totalmem() / 2);
  return Math.min(freemem(), roomInControlGroups(readOrNothing));
}

/**
 * The least room under the limits of a container and of the groups around it, or ∞. A group's usage includes its page
 * cache, which the kernel gives up when memory is needed. `process.availableMemory` counts that as used.
 */
export function roomInControlGroups(read: Read): number {
  const memberships = read('/proc/self/cgroup');
  let room = Number.POSITIVE_INFINITY;
  for (const { membership, root, limit, usage, pageCache } of CONTROL_GROUPS) {
    // Inside a container the group's own folder is often mounted as the root, so the walk must go on past gaps.
    for (const group of withAncestors(membership.exec(memberships)?.[1])) {
      const textOf = (name: string): string => read(posix.join(root, group, name));
      const limitBytes = Number.parseInt(textOf(limit), 10);
      if (Number.isNaN(limitBytes)) continue;
      const stat = textOf('memory.stat');
      const cachedBytes = pageCache.reduce((sum, key) => sum + (figureAfter(key, stat) ?? 0), 0);
      room = Math.min(room, limitBytes - Math.max(0, Number(textOf(usage)) - cachedBytes));
    }
  }
  return Math.max(0, room);
}

/** The room under `ulimit -v` and `ulimit -d`, or ∞. They hold for each process by itself. */
export function roomInProcess(read: Read = readOrNothing): number {
  const [limits, status] = [read('/proc/self/limits'), read('/proc/self/status')];
  const roomUnder = (limit: string, usage: string): number =>
    (figureAfter(limit, limits) ?? Number.POSITIVE_INFINITY) - 1024 * (figureAfter(usage, status) ?? 0);
  return Math.max(0, Math.min(roomUnder('Max address space', 'VmSize:'), roomUnder('Max data size', 'VmData:')));
}

function withAncestors(group: string | undefined): string[] {
  if (group === undefined) return [];
  const steps = group.split('/').filter(Boolean);
  return Array.from({ length: steps.length + 1 }, (_, depth) => steps.slice(0, depth).join('/'));
}

function figureAfter(label: string, text: string): number | undefined {
  const digits = new RegExp(`^${label}\\s+(\\d+)`, 'm').exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

function readOrNothing(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
