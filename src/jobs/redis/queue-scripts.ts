// The order of parts. BullMQ has one line for everybody, so its jobs are blank tickets, and the parts wait in a backlog for
// each owner. A worker that draws a ticket writes the next part on it, and from then on BullMQ sees that part through.
import { MAX_PARTS } from '../job-store.js';
import { JOB, OWNER, QUEUE, SERVED } from './keys.js';

export const BACKLOG = `
local served, clock, tickets = '${SERVED}', '${SERVED}:clock', '${QUEUE.prefix}:${QUEUE.name}:'
local function backlogOf(owner)
  return '${OWNER}:' .. owner .. ':backlog'
end
-- Adds the job's parts that are neither done nor on a ticket. Those of one rank sort by the time of their job.
local function addToBacklog(job, outcomes)
  local id, owner, total, createdAt, order = unpack(redis.call('HMGET', job, 'id', 'owner', 'total', 'createdAt', 'order'))
  local size = math.ceil(total / ${MAX_PARTS})
  for first = 0, total - 1, size do
    local count = math.min(size, total - first)
    -- The first release named its tickets for their parts.
    local isOnTicket = redis.call('EXISTS', tickets .. (redis.call('HGET', job, 'ticket:' .. first) or id .. '-' .. first)) == 1
    for index = first, isOnTicket and -1 or first + count - 1 do
      if redis.call('HEXISTS', outcomes, index) == 0 then
        redis.call('ZADD', backlogOf(owner), first / size, table.concat({ createdAt, order or '', id, first, count }, ' '))
        break
      end
    end
  end
  redis.call('ZADD', served, 'GT', redis.call('GET', clock) or 0, owner)
end`;

export const QUEUE_SCRIPTS = {
  /** The ticket's id. Gives its part as JSON, or nothing where none waits. */
  fillTicket: `${BACKLOG}
    local data = redis.call('HGET', tickets .. ARGV[1], 'data')
    if not data or not cjson.decode(data).isBlank then return data end
    for _, owner in ipairs(redis.call('ZRANGE', served, 0, -1)) do
      while redis.call('EXISTS', backlogOf(owner)) == 1 do
        local id, first, count = string.match(redis.call('ZPOPMIN', backlogOf(owner))[1], '(%S+) (%d+) (%d+)$')
        local job = '${JOB}:' .. id
        local status = redis.call('HGET', job, 'status')
        if status == 'queued' or status == 'running' then
          redis.call('SET', clock, redis.call('ZSCORE', served, owner))
          redis.call('ZINCRBY', served, 1, owner)
          data = cjson.encode({ jobId = id, owner = owner, first = tonumber(first), count = tonumber(count) })
          redis.call('HSET', tickets .. ARGV[1], 'data', data)
          redis.call('HSET', job, 'ticket:' .. first, ARGV[1])
          return data
        end
      end
    end`,

  /** Gives how many more parts wait than tickets do. */
  countMissingTickets: `${BACKLOG}
    local parts = 0
    for _, owner in ipairs(redis.call('ZRANGE', served, 0, -1)) do parts = parts + redis.call('ZCARD', backlogOf(owner)) end
    return parts - redis.call('LLEN', tickets .. 'wait')`,
};
