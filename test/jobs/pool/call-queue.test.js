import fc from 'fast-check';
import t from 'tap';
import { CallQueue, QUICK_MS } from '#jobs/pool/call-queue';

/** Runs calls `{caller, at, ms, isLarge}` on a clock of whole steps, and notes on each when it ended. */
function simulate(workers, calls) {
  const STEP_MS = 10;
  const queue = new CallQueue(workers);
  const endsAt = new Map();
  let mostRunning = 0;
  for (let now = 0; now < 1e6 && calls.some((call) => call.endedAt === undefined); now += STEP_MS) {
    for (const [call, end] of endsAt) {
      if (end > now) continue;
      call.endedAt = now;
      endsAt.delete(call);
      queue.end(call);
    }
    for (const call of calls) if (call.at === now) queue.add(call);
    const due = queue.toPreempt();
    if (due?.from <= now) {
      endsAt.delete(due.call);
      queue.end(due.call);
      queue.putBack(due.call);
    }
    for (let call = queue.next(() => true); call; call = queue.next(() => true)) {
      queue.begin(call, now);
      endsAt.set(call, now + call.ms);
    }
    mostRunning = Math.max(mostRunning, endsAt.size);
  }
  return mostRunning;
}

const slowCalls = fc.array(
  fc.record({
    caller: fc.constantFrom('a', 'b', 'c'),
    at: fc.nat(100).map((step) => 10 * step),
    ms: fc.constantFrom(50, 300, 2000),
    isLarge: fc.boolean(),
  }),
  { maxLength: 20 },
);

t.test('whatever three callers send, every call ends, and a fourth waits at most one quantum for each', async (t) => {
  const cases = fc.sample(fc.tuple(fc.integer({ min: 1, max: 4 }), slowCalls, fc.nat(300)), { seed: 1, numRuns: 300 });
  const faults = cases.filter(([workers, calls, step]) => {
    const quick = { caller: 'quiet', at: 10 * step, ms: 10, isLarge: false };
    const mostRunning = simulate(workers, [...calls, quick]);
    const waited = quick.endedAt - quick.at - quick.ms;
    return mostRunning > workers + 1 || calls.some(({ endedAt }) => !endedAt) || !(waited <= 4 * QUICK_MS);
  });
  t.same(faults, []);
});

const slow = (caller, at = 0) => ({ caller, at, ms: 1000, isLarge: false });

t.test("a lone caller's calls are never preempted, and use every place", async (t) => {
  const calls = Array.from({ length: 6 }, () => slow('a'));
  simulate(2, calls);
  t.same(
    calls.map(({ endedAt }) => endedAt),
    [1000, 1000, 1000, 2000, 2000, 2000],
  );
});

t.test('the caller with most gives way, and callers end up with equal shares', async (t) => {
  const [many, few] = [Array.from({ length: 8 }, () => slow('a')), [slow('b', 200), slow('b', 200), slow('b', 200)]];
  simulate(3, [...many, ...few]);
  t.same(
    few.map(({ endedAt }) => Math.floor(endedAt / 100)),
    [12, 12, 22],
  );
});

t.test("a call that another caller wants too no longer waits behind its sender's others", async (t) => {
  const queue = new CallQueue(1);
  const calls = [slow('a'), slow('a'), slow('a'), slow('a')];
  for (const call of calls) queue.add(call);
  queue.share(calls[3], 'b');
  queue.begin(queue.next(), 0);
  t.equal(queue.next(), calls[3]);
});
