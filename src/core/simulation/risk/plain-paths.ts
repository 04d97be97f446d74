import type { PathScorer, PathScores } from '../path-task.js';
import type { Process } from './process.js';
import type { RowSet } from './rows.js';
import { SMALLEST_DISCOUNT, Walk } from './walk.js';

/** Scores 1 for each row that a path of the model itself ruins. The horizons must be finite and not random. */
export function plainPaths(process: Process, rows: RowSet): PathScorer {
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
