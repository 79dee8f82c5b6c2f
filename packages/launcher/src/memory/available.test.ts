import { expect, test } from 'vitest';
import { roomInControlGroups, roomInProcess } from './available.ts';

const reader = (files) => (path) => files[path] ?? '';

test("a container's page cache is not counted as used, but its shared memory is", () => {
  const read = reader({
    '/proc/self/cgroup': '0::/\n',
    '/sys/fs/cgroup/memory.max': '1000\n',
    '/sys/fs/cgroup/memory.current': '990\n',
    '/sys/fs/cgroup/memory.stat': 'anon 100\nfile 890\nshmem 90\ninactive_file 500\nactive_file 300\n',
  });
  expect(roomInControlGroups(read)).toBe(810);
});

test('the tightest group decides, even if it is a parent', () => {
  const read = reader({
    '/proc/self/cgroup': '0::/user/job\n',
    '/sys/fs/cgroup/user/job/memory.max': 'max\n',
    '/sys/fs/cgroup/user/memory.max': '500\n',
    '/sys/fs/cgroup/user/memory.current': '200\n',
  });
  expect(roomInControlGroups(read)).toBe(300);
});

test("version 1 is read too, where a container's group is mounted as the root", () => {
  const read = reader({
    '/proc/self/cgroup': '5:cpu,cpuacct:/docker/abc\n4:memory:/docker/abc\n0::/\n',
    '/sys/fs/cgroup/memory/memory.limit_in_bytes': '1000\n',
    '/sys/fs/cgroup/memory/memory.usage_in_bytes': '900\n',
    '/sys/fs/cgroup/memory/memory.stat': 'inactive_file 1\ntotal_inactive_file 600\ntotal_active_file 100\n',
  });
  expect(roomInControlGroups(read)).toBe(800);
});

test('a limit on the address space leaves what is not yet mapped', () => {
  const read = reader({
    '/proc/self/limits': 'Max data size   unlimited  unlimited  bytes\nMax address space   3072  4096  bytes\n',
    '/proc/self/status': 'VmSize:\t       2 kB\nVmData:\t       1 kB\n',
  });
  expect(roomInProcess(read)).toBe(1024);
});

test('a system with none of these files sets no limit', () => {
  expect([roomInControlGroups(reader({})), roomInProcess(reader({}))]).toEqual([Infinity, Infinity]);
});
