// Lua functions that measure and share the memory of Redis. BullMQ needs a Redis that evicts nothing by itself.
import type { StoreLimits } from '../job-store.js';
import { HELD_PER_FREE } from '../shares.js';
import { CACHE, JOB, OWNER } from './keys.js';

/** Jobs may fill this share of the memory. The rest is for the queue, for problems, and for commands on their way. */
const JOBS_SHARE = 0.9;
/** The cache shrinks once the memory is this full, so it has gone before a job could miss the room. */
const CACHE_SHARE = 0.75;
export const CACHE_ENTRY_OVERHEAD_BYTES = 400;

/** A full Redis refuses a script whose first write adds something, so these always free first. */
export const MEMORY = `
local answers, uses, cacheBytes = '${CACHE}:answers', '${CACHE}:uses', '${CACHE}:bytes'
local function now()
  local time = redis.call('TIME')
  return string.format('%d', time[1] * 1000 + math.floor(time[2] / 1000))
end
-- What is in use, less the \`sent\` bytes of this command, and the most that may be. An ACL may forbid asking.
local function memory(sent)
  local info = redis.pcall('INFO', 'memory')
  local function field(name)
    local value = type(info) == 'string' and tonumber(string.match(info, '\\n' .. name .. ':(%d+)'))
    return value ~= 0 and value
  end
  local used = (field('used_memory') or 0) - (field('mem_not_counted_for_evict') or 0) - sent
  return used, field('maxmemory') or field('total_system_memory') or 2 ^ 50
end
local function cacheSize()
  return tonumber(redis.call('GET', cacheBytes) or 0)
end
local function shrinkCache(limit)
  local before = cacheSize()
  local size = before
  while size > math.max(0, limit) do
    local oldest = redis.call('ZPOPMIN', uses)[1]
    size = oldest and size - redis.call('HSTRLEN', answers, oldest) - ${CACHE_ENTRY_OVERHEAD_BYTES} or 0
    if oldest then redis.call('HDEL', answers, oldest) end
  end
  if size < before then redis.call('SET', cacheBytes, math.max(0, size)) end
end
local function cacheRoom(sent)
  local used, capacity = memory(sent)
  return ${CACHE_SHARE} * capacity - used + cacheSize()
end
-- Makes the cache yield to \`wanted\` bytes, and gives what jobs have free. Fails where not even a problem would fit.
local function makeRoom(wanted, sent)
  local used, capacity = memory(sent)
  local ofJobs = used - cacheSize()
  shrinkCache(${CACHE_SHARE} * capacity - ofJobs - wanted)
  if ofJobs > capacity then error('Redis is full') end
  return ${JOBS_SHARE} * capacity - ofJobs
end`;

/**
 * Each owner has a ledger of its jobs' bytes and their `total`. Redis expires a job without a word, so
 * each is looked up again when it is due. A job that the first release stored is entered when it next changes.
 */
export const ledgerFunctions = ({ maxJobBytes, maxOwnerBytes, retentionMs }: StoreLimits): string => `
local function ledgerOf(owner)
  local ledger = '${OWNER}:' .. owner
  return ledger, ledger .. ':due', ledger .. ':unfinished'
end
local function strike(owner, id)
  local ledger, due, unfinished = ledgerOf(owner)
  local bytes = tonumber(redis.call('HGET', ledger, id) or 0)
  redis.call('HDEL', ledger, id)
  redis.call('ZREM', due, id)
  redis.call('SREM', unfinished, id)
  if bytes > 0 then redis.call('HINCRBY', ledger, 'total', -bytes) end
end
local function enter(owner, id, bytes)
  local ledger, due, unfinished = ledgerOf(owner)
  redis.call('HINCRBY', ledger, 'total', bytes - (redis.call('HGET', ledger, id) or 0))
  redis.call('HSET', ledger, id, bytes)
  redis.call('ZADD', due, now() + ${retentionMs}, id)
  for _, key in ipairs({ ledger, due, unfinished }) do redis.call('PEXPIRE', key, ${2 * retentionMs}) end
end
local function heldBy(owner)
  local ledger, due = ledgerOf(owner)
  for _, id in ipairs(redis.call('ZRANGEBYSCORE', due, 0, now(), 'LIMIT', 0, 1000)) do
    local life = redis.call('PTTL', '${JOB}:' .. id)
    if life == -2 then strike(owner, id) else redis.call('ZADD', due, now() + (life < 0 and ${retentionMs} or life), id) end
  end
  return tonumber(redis.call('HGET', ledger, 'total') or 0)
end
-- The tightest bound on a job of \`bytes\`, and what it leaves.
local function roomOf(owner, bytes, free)
  local held = heldBy(owner)
  local bound, left = 'job', ${maxJobBytes} - bytes
  if ${maxOwnerBytes} - held < left then bound, left = 'owner', ${maxOwnerBytes} - held end
  local share = (${HELD_PER_FREE} * free - held) / ${HELD_PER_FREE + 1}
  if share < left then bound, left = 'store', share end
  return bound, left
end`;
