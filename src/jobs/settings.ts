import { availableResources } from './container.js';
import { bodyMbWithin, planMemory, workersWithin } from './memory.js';

export interface Settings {
  port: number;
  host: string;
  logLevel: string;
  dataDir: string;
  redisUrl?: string;
  redisSentinels: string[];
  redisSentinelPassword?: string;
  memoryMb: number;
  workers: number;
  runJobs: boolean;
  probePort?: number;
  apiKeys: string[];
  rateLimit: number;
  trustedProxies: string[];
  cache: boolean;
  cacheMemoryMb: number;
  cacheStoreMb: number;
  maxBodyMb: number;
  maxQueuedCalls: number;
  maxQueuedJobs: number;
  maxJobMb: number;
  maxKeyMb: number;
  jobRetentionHours: number;
  jobLeaseSeconds: number;
  keepAliveSeconds: number;
  drainSeconds: number;
  shutdownSeconds: number;
}

const FIXED_DEFAULTS = {
  port: 3000,
  host: '127.0.0.1',
  logLevel: 'info',
  dataDir: 'data',
  redisSentinels: [],
  runJobs: true,
  apiKeys: [],
  rateLimit: 0,
  trustedProxies: [],
  cache: true,
  cacheStoreMb: 256,
  maxQueuedCalls: 1000,
  maxQueuedJobs: 10_000,
  maxJobMb: 2048,
  maxKeyMb: 16_384,
  jobRetentionHours: 168,
  jobLeaseSeconds: 10,
  // Longer than the 60 s for which common load balancers keep an idle connection, so that they close first.
  keepAliveSeconds: 72,
  drainSeconds: 0,
  shutdownSeconds: 8,
};

/** Fills in what is not given. Some defaults follow from the memory and the cores that the process may use. */
export function withDefaults<Given extends Partial<Settings>>(
  given: Given,
  resources = availableResources(),
): Settings & Given {
  const {
    memoryMb = resources.memoryMb,
    // Each thread has its own copy of the code, so a very large machine is used in full only when asked.
    workers = Math.min(resources.cores, workersWithin(memoryMb), 8),
    cacheMemoryMb = Math.min(32, Math.ceil(memoryMb / 32)),
    maxBodyMb = Math.min(64, bodyMbWithin(planMemory(memoryMb, workers, cacheMemoryMb))),
  } = given;
  return { ...FIXED_DEFAULTS, ...given, memoryMb, workers, cacheMemoryMb, maxBodyMb };
}

/** A fault in the set-up, which stops the start. Its message is all that the operator needs. */
export class SettingError extends Error {}
