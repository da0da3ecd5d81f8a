// How many cores the process may use, which in a container is far fewer than the machine has.

const CGROUPS = '/sys/fs/cgroup';

function readOrEmpty(path: string): string {
  try {
    return globalThis.process.getBuiltinModule('node:fs').readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** In cores. Version 2 of Linux's control groups has both numbers in one file, and version 1 a file for each. */
function quotaOf(group: string): number {
  const inVersion1 = (name: string): string => readOrEmpty(`${CGROUPS}/cpu${group}/cpu.cfs_${name}_us`);
  const text = readOrEmpty(`${CGROUPS}${group}/cpu.max`) || `${inVersion1('quota')} ${inVersion1('period')}`;
  const [quota, period] = text.trim().split(/\s+/).map(Number);
  return quota > 0 && period > 0 ? quota / period : Infinity;
}

/** A group is held to the quotas of those above it. Node 20 counts the cores that it may run on, and no quota. */
function leastQuota(): number {
  const groups = readOrEmpty('/proc/self/cgroup');
  const line = /^\d+:(?:[^:]*,)?cpu(?:,[^:]*)?:(.*)$/m.exec(groups) ?? /^0::(.*)$/m.exec(groups);
  const names = (line?.[1] ?? '').split('/').filter(Boolean);
  const paths = ['', ...names.map((_, depth) => `/${names.slice(0, depth + 1).join('/')}`)];
  return Math.min(...paths.map(quotaOf));
}

export function coreCount(): number {
  const os = globalThis.process?.getBuiltinModule?.('node:os');
  if (!os) return globalThis.navigator?.hardwareConcurrency ?? 1;
  const quota = os.platform() === 'linux' ? leastQuota() : Infinity;
  return Math.max(Math.min(os.availableParallelism(), Math.floor(quota)), 1);
}
