import type { PathScorer, PathScores } from '../path-task.js';
import { meanGrowth } from './flow.js';
import type { Process } from './process.js';
import type { RowSet } from './rows.js';
import { SMALLEST_DISCOUNT, Walk } from './walk.js';

/** Scores 1 for each row that a path of the model itself ruins. The horizons must be finite and not random. */
export function plainPaths(process: Process, rows: RowSet): PathScorer {
  return process.flow.isLinear && !process.payments ? steadyPaths(process, rows) : generalPaths(process, rows);
}

function generalPaths(process: Process, rows: RowSet): PathScorer {
  const { drawClaim, drawWait, paymentStream, workPerEvent } = process;
  const end = rows.lastDeadline;
  let scores: PathScores['scores'];
  const walk = new Walk(process.flow, rows.surpluses, (index, time) => rows.credit(scores, index, time, 1));
  const count = rows.surpluses.length;
  return (random, out) => {
    scores = out.scores;
    walk.restart(out.workLimit / workPerEvent);
    while (walk.ruined < count && walk.discount > SMALLEST_DISCOUNT) {
      const wait = drawWait(random);
      const isLast = walk.time + wait > end;
      if (!walk.wait(isLast ? end - walk.time : wait, paymentStream, random)) {
        for (let index = walk.ruined; index < count; index++) rows.credit(out.unsettled, index, walk.time, 1);
        break;
      }
      if (isLast) break;
      walk.pay(drawClaim(random));
    }
    return (walk.events + 1) * workPerEvent;
  };
}

/** The same for a steady premium, with the whole state in local variables, which makes it much faster. */
function steadyPaths(process: Process, rows: RowSet): PathScorer {
  const { drawClaim, drawWait, workPerEvent, flow } = process;
  const { surpluses, lastDeadline } = rows;
  return (random, out) => {
    const [rate, interestForce, mostClaims] = [flow.rates[0], flow.interestForce, out.workLimit / workPerEvent];
    // Claims less premium, in money of time 0.
    let loss = 0;
    let discount = 1;
    let time = 0;
    let claims = 0;
    let ruined = 0;
    for (; ruined < surpluses.length && claims < mostClaims; claims++) {
      const wait = drawWait(random);
      time += wait;
      if (time > lastDeadline || discount < SMALLEST_DISCOUNT) return (claims + 1) * workPerEvent;
      let annuity = wait;
      if (interestForce > 0) annuity *= meanGrowth(-interestForce * wait);
      loss -= rate * annuity * discount;
      discount *= interestForce * wait > 1 ? Math.exp(-interestForce * wait) : 1 - interestForce * annuity;
      loss += drawClaim(random) * discount;
      while (ruined < surpluses.length && loss > surpluses[ruined]) rows.credit(out.scores, ruined++, time, 1);
    }
    while (ruined < surpluses.length) rows.credit(out.unsettled, ruined++, time, 1);
    return (claims + 1) * workPerEvent;
  };
}
