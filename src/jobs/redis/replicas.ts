import type { Redis } from 'ioredis';

const CONFIRM_MS = 1000;
/** A replica reports once a second, so one that has been silent for longer than this is lost. */
const MAX_LAG_SECONDS = 3;
/** Sentinel tells its clients of a failover within seconds, and demotes the old primary within about ten. */
const FAILOVER_MS = 15_000;

/**
 * Redis replicates after it has answered, so a failover loses the last writes. Those that are promised to a caller
 * therefore wait for every replica. A replica that has just gone may be the new primary, so for a while it is missed.
 */
export class Replicas {
  #known?: { primary: string; count: number; missedSince?: number };

  constructor(private readonly redis: Redis) {}

  /** How many there are. Rejects while one is missed. */
  async count(): Promise<number> {
    const lags = (await this.redis.info('replication')).matchAll(/state=online,offset=\d+,lag=(\d+)/g);
    const count = [...lags].filter(([, lag]) => Number(lag) <= MAX_LAG_SECONDS).length;
    const primary = `${this.redis.stream.remoteAddress} ${this.redis.stream.remotePort}`;
    const known = this.#known;
    if (known?.primary === primary && count < known.count) {
      known.missedSince ??= performance.now();
      if (performance.now() < known.missedSince + FAILOVER_MS) throw new Error('A replica of Redis has just gone');
    }
    this.#known = { primary, count };
    return count;
  }

  /** `write` must send its command at once, so that the same socket carries the wait. */
  async confirm<T>(write: () => Promise<T>): Promise<T> {
    const count = await this.count();
    const [value, confirmed] = await Promise.all([write(), count && this.redis.wait(count, CONFIRM_MS)]);
    if (confirmed < count) throw new Error('A replica of Redis has not confirmed the write');
    return value;
  }
}
