// Lua, so that each change is atomic. Times come from Redis, since the clocks of machines differ.
import type { StoreLimits } from '../job-store.js';
import { CHECK } from './keys.js';
import { BACKLOG, QUEUE_SCRIPTS } from './queue-scripts.js';
import { CACHE_ENTRY_OVERHEAD_BYTES, ledgerFunctions, MEMORY } from './room-scripts.js';

const jobFunctions = (limits: StoreLimits): string => `${MEMORY}${ledgerFunctions(limits)}${BACKLOG}
local job, heads, requests, outcomes, unfinished = unpack(KEYS)
local id, owner, status, bytes = unpack(redis.call('HMGET', job, 'id', 'owner', 'status', 'bytes'))
bytes = tonumber(bytes or 0)
local function isLive()
  return status == 'queued' or status == 'running'
end
local function resize(change)
  bytes = math.max(0, bytes + change)
  redis.call('HSET', job, 'bytes', bytes)
  enter(owner, id, bytes)
end
local function finish(ending)
  local freed = 0
  for _, index in ipairs(redis.call('HKEYS', requests)) do freed = freed + redis.call('HSTRLEN', requests, index) end
  redis.call('UNLINK', requests)
  redis.call('HSET', job, 'status', ending, 'finishedAt', now())
  redis.call('SREM', unfinished, id)
  redis.call('SREM', select(3, ledgerOf(owner)), id)
  resize(-freed)
  for _, key in ipairs({ job, heads, outcomes }) do redis.call('PEXPIRE', key, ${limits.retentionMs}) end
end`;

export type ScriptName = keyof ReturnType<typeof scriptsFor>;

/** An outcome is stored as `1` (an answer) or `0` (a problem), followed by its JSON. */
export function scriptsFor(limits: StoreLimits) {
  const job = jobFunctions(limits);
  return {
    /** id, owner, operation or '', bytes, then a head and a request for each item. Gives 1, 0 if it exists, or a refusal. */
    addJob: `${job}
    if id then
      -- A write, so that a wait for the replicas covers the job.
      redis.call('HSET', job, 'id', id)
      return 0
    end
    id, owner = ARGV[1], ARGV[2]
    local size, total = tonumber(ARGV[4]), (#ARGV - 4) / 2
    local ownUnfinished = select(3, ledgerOf(owner))
    if redis.call('SCARD', unfinished) >= ${limits.maxUnfinishedJobs}
      and redis.call('SCARD', ownUnfinished) >= ${limits.assuredUnfinishedJobs} then return 'queue' end
    local free = makeRoom(size, size)
    if free <= 0 then error('Redis is full') end
    local bound, left = roomOf(owner, 0, free)
    if size > left then return bound end
    redis.call('HSET', job, 'format', 1, 'id', id, 'owner', owner, 'operation', ARGV[3], 'status', 'queued',
      'total', total, 'succeeded', 0, 'failed', 0, 'createdAt', now(),
      'order', string.format('%03d', redis.call('TIME')[2] % 1000))
    for index = 0, total - 1 do
      redis.call('HSET', heads, index, ARGV[5 + 2 * index])
      redis.call('HSET', requests, index, ARGV[6 + 2 * index])
    end
    for _, key in ipairs({ unfinished, ownUnfinished }) do redis.call('SADD', key, id) end
    resize(size)
    addToBacklog(job, outcomes)
    return 1`,

    /** bytes wanted, and the owner of a job that is not stored yet. Gives the bound and what it leaves. */
    askRoom: `${job}
    return { roomOf(owner or ARGV[2] or '', bytes, makeRoom(tonumber(ARGV[1]), 0)) }`,

    /** offset, limit, most bytes. Gives a head and an outcome, or '', for each item. */
    readItems: `${job}
    local page, bytes = {}, 0
    for index = tonumber(ARGV[1]), ARGV[1] + ARGV[2] - 1 do
      local head = redis.call('HGET', heads, index)
      if not head or bytes >= tonumber(ARGV[3]) then break end
      local outcome = redis.call('HGET', outcomes, index) or ''
      bytes = bytes + #outcome
      page[#page + 1] = { head, outcome }
    end
    return page`,

    cancelJob: `${job}
    if isLive() then finish('cancelled') end`,

    purgeJob: `${job}
    if not id then return end
    redis.call('DEL', job, heads, requests, outcomes)
    redis.call('SREM', unfinished, id)
    strike(owner, id)`,

    restoreParts: `${job}
    if isLive() then addToBacklog(job, outcomes) end`,

    ...QUEUE_SCRIPTS,

    /** first, count. Gives the attempts, and an index, a head and a request for each item left. */
    beginPart: `${job}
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
    reportProgress: `${job}
    if isLive() then redis.call('HSET', job, 'progress', ARGV[1]) end`,

    /** An index and an outcome for each item. Gives the bound, then the indices of the answers that it keeps out. */
    recordOutcomes: `${job}
    if not isLive() then return {} end
    local sent, change = 0, 0
    for at = 2, #ARGV, 2 do sent = sent + #ARGV[at] end
    local bound, left = roomOf(owner, bytes, makeRoom(sent, sent))
    local unstored = { bound }
    for at = 2, #ARGV, 2 do
      local index, size, isAnswer = ARGV[at - 1], #ARGV[at] - 1, string.sub(ARGV[at], 1, 1) == '1'
      if isAnswer and size > left then
        unstored[#unstored + 1] = tonumber(index)
      elseif redis.call('HSETNX', outcomes, index, ARGV[at]) == 1 then
        left, change = left - size, change + size - redis.call('HSTRLEN', requests, index)
        redis.call('HDEL', requests, index)
        redis.call('HINCRBY', job, isAnswer and 'succeeded' or 'failed', 1)
      end
    end
    resize(change)
    local total, succeeded, failed, operation = unpack(redis.call('HMGET', job, 'total', 'succeeded', 'failed', 'operation'))
    if succeeded + failed == tonumber(total) then finish(operation ~= '' and failed ~= '0' and 'failed' or 'succeeded') end
    return unstored`,

    /** Gives the bytes that jobs have free. */
    check: `${MEMORY}
    local free = makeRoom(0, 0)
    redis.call('SET', '${CHECK}', 1)
    if free <= 0 then error('Redis is full') end
    return free`,

    /** key. Noting the use may be refused, and the answer is good all the same. */
    getAnswer: `${MEMORY}
    local answer = redis.call('HGET', answers, ARGV[1])
    if answer then redis.pcall('ZADD', uses, now(), ARGV[1]) end
    return answer`,

    askCacheRoom: `${MEMORY}
    return math.min(${limits.maxResultBytes}, cacheRoom(0))`,

    /** key, answer. */
    putAnswer: `${MEMORY}
    local size, room = #ARGV[2] + ${CACHE_ENTRY_OVERHEAD_BYTES}, math.min(${limits.maxResultBytes}, cacheRoom(#ARGV[2]))
    if size > room or redis.call('HEXISTS', answers, ARGV[1]) == 1 then return end
    shrinkCache(room - size)
    redis.call('HSET', answers, ARGV[1], ARGV[2])
    redis.call('INCRBY', cacheBytes, size)
    redis.call('ZADD', uses, now(), ARGV[1])`,
  };
}
