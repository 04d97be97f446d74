import { availableParallelism } from 'node:os';

export interface Settings {
  port: number;
  host: string;
  logLevel: string;
  dataDir: string;
  redisUrl?: string;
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
  jobRetentionHours: number;
  jobLeaseSeconds: number;
  shutdownSeconds: number;
}

export const DEFAULT_SETTINGS: Settings = {
  port: 3000,
  host: '127.0.0.1',
  logLevel: 'info',
  dataDir: 'data',
  // Each thread has its own copy of the code, so a very large machine is used in full only when asked.
  workers: Math.min(availableParallelism(), 8),
  runJobs: true,
  apiKeys: [],
  rateLimit: 0,
  trustedProxies: [],
  cache: true,
  cacheMemoryMb: 32,
  cacheStoreMb: 256,
  maxBodyMb: 64,
  maxQueuedCalls: 1000,
  maxQueuedJobs: 10_000,
  jobRetentionHours: 168,
  jobLeaseSeconds: 10,
  shutdownSeconds: 8,
};

/** A fault in the set-up, which stops the start. Its message is all that the operator needs. */
export class SettingError extends Error {}
