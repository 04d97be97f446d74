import t from 'tap';
import { Dealer } from '#jobs/embedded/dealer';
import { partsOf } from '#jobs/job-store';

/** Works through `parts` two at a time, and gives what was dealt. */
function workThrough(parts, millisecondsPerItem) {
  const dealer = new Dealer(2);
  const [running, dealt] = [[], []];
  for (let waiting = parts; waiting.length > 0; ) {
    running.push(...dealer.deal(waiting.slice(0, dealer.lookAhead)));
    const done = running.shift();
    dealt.push(done);
    dealer.end(done, done.count * millisecondsPerItem);
    waiting = waiting.filter(({ first }) => first < done.first || first >= done.first + done.count);
  }
  return dealt;
}

t.test('quick parts are joined, ever fewer towards the end, and every item is dealt once', async (t) => {
  const dealt = workThrough(partsOf('batch', 399), 1);
  const items = dealt.flatMap(({ first, count }) => Array.from({ length: count }, (_, i) => first + i));
  t.same(
    items,
    Array.from({ length: 399 }, (_, i) => i),
  );
  t.ok(dealt.length < 40, `${dealt.length} trips`);
  t.ok(dealt.slice(-4).every(({ count }) => count <= 2));
  t.ok(dealt.every(({ first, count, optionalFrom }) => count <= 2 || optionalFrom === first + 2));
});

t.test('slow parts go one by one', async (t) => {
  t.same(workThrough(partsOf('batch', 50), 80), partsOf('batch', 50));
});

t.test('parts are not joined across a gap or across jobs', async (t) => {
  const dealer = new Dealer(1);
  const parts = partsOf('batch', 100);
  dealer.end(dealer.deal(parts)[0], 1);
  const [single] = partsOf('single', 1);
  t.same(dealer.deal([single, ...parts.slice(1)]), [single]);
  dealer.end(single, 1);
  t.same(dealer.deal([parts[1], ...parts.slice(3)]), [parts[1]]);
});

t.test('owners get equal time, and none saves up time while it is idle', async (t) => {
  const dealer = new Dealer(1);
  const [slow, quick, late] = [
    ['slow', 900],
    ['quick', 300],
    ['late', 300],
  ].map(([owner, ms]) => ({ jobId: owner, owner, first: 0, count: 1, ms }));
  const order = (parts, turns) =>
    Array.from({ length: turns }, () => {
      const [part] = dealer.deal(parts);
      dealer.end(part, part.ms);
      return part.owner[0];
    }).join('');
  t.equal(order([slow, quick], 8), 'sqqqsqqq');
  t.equal(order([quick, late], 5), 'lqlql');
});
