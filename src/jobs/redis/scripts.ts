// Lua, so that each change is atomic. Times come from Redis, since the clocks of machines differ.

const PREFIX = 'lundberg';

export const QUEUE = { name: 'parts', prefix: PREFIX };
export const UNFINISHED = `${PREFIX}:unfinished`;
/** Jobs that are stored, but whose parts may not have reached the queue. */
export const UNQUEUED = `${PREFIX}:unqueued`;
export const CHECK = `${PREFIX}:check`;
export const CACHE_KEYS = ['answers', 'uses', 'bytes'].map((name) => `${PREFIX}:cache:${name}`);

/** The keys that every job script takes. Those of items are hashes by the item's index. */
export function jobKeys(id: string): string[] {
  const job = `${PREFIX}:job:${id}`;
  return [job, `${job}:heads`, `${job}:requests`, `${job}:outcomes`, UNFINISHED, UNQUEUED];
}

const NOW = `
local function now()
  local time = redis.call('TIME')
  return string.format('%d', time[1] * 1000 + math.floor(time[2] / 1000))
end`;

const JOB = `${NOW}
local job, heads, requests, outcomes, unfinished, unqueued = unpack(KEYS)
local function isLive()
  local status = redis.call('HGET', job, 'status')
  return status == 'queued' or status == 'running'
end
local function finish(status, retention)
  redis.call('HSET', job, 'status', status, 'finishedAt', now())
  redis.call('UNLINK', requests)
  redis.call('SREM', unfinished, redis.call('HGET', job, 'id'))
  for _, key in ipairs({ job, heads, outcomes }) do redis.call('PEXPIRE', key, retention) end
end`;

/** An outcome is stored as `1` (an answer) or `0` (a problem), followed by its JSON. */
export const SCRIPTS = {
  /** id, owner, operation or '', most unfinished jobs, then a head and a request for each item. */
  addJob: `${JOB}
    if redis.call('EXISTS', job) == 1 then return 1 end
    if redis.call('SCARD', unfinished) >= tonumber(ARGV[4]) then return 0 end
    local total = (#ARGV - 4) / 2
    redis.call('HSET', job, 'format', 1, 'id', ARGV[1], 'owner', ARGV[2], 'operation', ARGV[3], 'status', 'queued',
      'total', total, 'succeeded', 0, 'failed', 0, 'createdAt', now())
    for index = 0, total - 1 do
      redis.call('HSET', heads, index, ARGV[5 + 2 * index])
      redis.call('HSET', requests, index, ARGV[6 + 2 * index])
    end
    redis.call('SADD', unfinished, ARGV[1])
    redis.call('SADD', unqueued, ARGV[1])
    return 1`,

  /** offset, limit, most bytes. Gives a head and an outcome, or '', for each item. */
  readItems: `${JOB}
    local page, bytes = {}, 0
    for index = tonumber(ARGV[1]), ARGV[1] + ARGV[2] - 1 do
      local head = redis.call('HGET', heads, index)
      if not head or bytes >= tonumber(ARGV[3]) then break end
      local outcome = redis.call('HGET', outcomes, index) or ''
      bytes = bytes + #outcome
      page[#page + 1] = { head, outcome }
    end
    return page`,

  /** retention. */
  cancelJob: `${JOB}
    if isLive() then finish('cancelled', ARGV[1]) end`,

  /** first, count. Gives the attempts, and an index, a head and a request for each item left. */
  beginPart: `${JOB}
    if not isLive() then return nil end
    local attempts = redis.call('HINCRBY', job, 'attempts:' .. ARGV[1], 1)
    redis.call('HSET', job, 'status', 'running')
    local items = {}
    for index = tonumber(ARGV[1]), ARGV[1] + ARGV[2] - 1 do
      if redis.call('HEXISTS', outcomes, index) == 0 then
        items[#items + 1] = { index, redis.call('HGET', heads, index), redis.call('HGET', requests, index) }
      end
    end
    return { attempts, items }`,

  /** progress as JSON. */
  reportProgress: `${JOB}
    if isLive() then redis.call('HSET', job, 'progress', ARGV[1]) end`,

  /** retention, then an index and an outcome for each item. */
  recordOutcomes: `${JOB}
    if not isLive() then return end
    for at = 2, #ARGV, 2 do
      if redis.call('HSETNX', outcomes, ARGV[at], ARGV[at + 1]) == 1 then
        redis.call('HINCRBY', job, string.sub(ARGV[at + 1], 1, 1) == '1' and 'succeeded' or 'failed', 1)
      end
    end
    local total, succeeded, failed, operation = unpack(redis.call('HMGET', job, 'total', 'succeeded', 'failed', 'operation'))
    if succeeded + failed == tonumber(total) then
      finish(operation ~= '' and failed ~= '0' and 'failed' or 'succeeded', ARGV[1])
    end`,

  /** key. Noting the use may be refused, and the answer is good all the same. */
  getAnswer: `${NOW}
    local answer = redis.call('HGET', KEYS[1], ARGV[1])
    if answer then redis.pcall('ZADD', KEYS[2], now(), ARGV[1]) end
    return answer`,

  /** key, answer, most bytes. BullMQ needs a Redis that evicts nothing, so the cache bounds itself. */
  putAnswer: `${NOW}
    local answers, uses, bytes = unpack(KEYS)
    local overhead, limit = 400, tonumber(ARGV[3])
    if #ARGV[2] + overhead > limit or redis.call('HSETNX', answers, ARGV[1], ARGV[2]) == 0 then return end
    local total = redis.call('INCRBY', bytes, #ARGV[2] + overhead)
    while total > limit do
      local oldest = redis.call('ZPOPMIN', uses)[1]
      if not oldest then
        redis.call('SET', bytes, #ARGV[2] + overhead)
        break
      end
      total = redis.call('DECRBY', bytes, redis.call('HSTRLEN', answers, oldest) + overhead)
      redis.call('HDEL', answers, oldest)
    end
    redis.call('ZADD', uses, now(), ARGV[1])`,
};
