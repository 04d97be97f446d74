import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { posix } from 'node:path';
import { MEGABYTE } from './limits.js';

export interface Resources {
  cores: number;
  memoryMb: number;
}

/**
 * What the process may use: the machine, cut down by the quotas of its control group and of those above it, in version
 * 1 or 2. Node 20 knows no CPU quota, and no limit that is set further up.
 */
export function availableResources(root: string = '/'): Resources {
  const read = (...path: string[]): string => {
    try {
      return readFileSync(posix.join(root, ...path), 'utf8');
    } catch {
      return '';
    }
  };
  const cores = [availableParallelism()];
  const bytes = [totalmem()];
  for (const [, controllers, group] of read('proc/self/cgroup').matchAll(/^\d+:([^:]*):(\/.*)$/gm)) {
    // A container often sees its own group as the top, whatever the path says.
    const segments = group.split('/');
    for (let depth = 1; depth <= segments.length; depth++) {
      const numbers = (file: string): number[] =>
        read('sys/fs/cgroup', controllers, ...segments.slice(0, depth), file)
          .split(' ')
          .map(Number);
      const [quota, period] = controllers
        ? ['quota', 'period'].flatMap((part) => numbers(`cpu.cfs_${part}_us`))
        : numbers('cpu.max');
      cores.push(Math.ceil(quota / period));
      bytes.push(...numbers(controllers ? 'memory.limit_in_bytes' : 'memory.max'));
    }
  }
  // "No limit" is spelt `max` or -1.
  const least = (limits: number[]): number => Math.min(...limits.filter((limit) => limit > 0));
  return { cores: least(cores), memoryMb: Math.floor(least(bytes) / MEGABYTE) };
}
