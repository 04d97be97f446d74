import { destination, type Logger, pino } from 'pino';

/** JSON lines on standard output, written in the background and flushed at exit. */
export function createLog(level: string): Logger {
  if (level === 'silent') return pino({ level });
  return pino({ level }, destination({ sync: false, minLength: 8192, periodicFlush: 100 }));
}
