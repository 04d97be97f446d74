const PREFIX = 'lundberg';

export const QUEUE = { name: 'parts', prefix: PREFIX };
export const UNFINISHED = `${PREFIX}:unfinished`;
/** Each owner's milliseconds of work. */
export const SERVED = `${PREFIX}:served`;
export const CHECK = `${PREFIX}:check`;
export const CACHE = `${PREFIX}:cache`;
export const JOB = `${PREFIX}:job`;
export const OWNER = `${PREFIX}:owner`;

/** The keys that every job script takes. Those of items are hashes by the item's index. */
export function jobKeys(id: string): string[] {
  const job = `${JOB}:${id}`;
  return [job, `${job}:heads`, `${job}:requests`, `${job}:outcomes`, UNFINISHED];
}
