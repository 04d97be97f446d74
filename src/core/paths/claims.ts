import type { WorkBudget } from '../context.js';
import type { Random } from '../math/random.js';
import { ModelError } from '../model-error.js';
import type { Problem } from '../simulation/problem.js';
import type { ClaimStream } from '../simulation/random-rate/claim-stream.js';

/** The next claim's time, and a way to take its amount and move on to the claim after it. */
export interface Claims {
  time: number;
  take(): number;
}

export function renewalClaims({ process }: Problem, surplus: number, random: Random): Claims {
  const ties = process.tiesFrom(surplus);
  return {
    time: process.drawWait(random),
    take(): number {
      const amount = process.drawClaim(random);
      this.time = ties.snapTime(this.time + process.drawWait(random));
      return amount;
    },
  };
}

export function randomRateClaims(stream: ClaimStream, end: number, random: Random, work: WorkBudget): Claims {
  stream.start(0, random);
  let amount = -1;
  const advance = (): number => {
    for (amount = -1; amount < 0 && stream.time < end; ) {
      if (work.exhausted) throw tooLong();
      const before = stream.work;
      amount = stream.next(end, random);
      work.spend(stream.work - before);
    }
    return amount < 0 ? Infinity : stream.time;
  };
  return {
    time: advance(),
    take(): number {
      const taken = amount;
      this.time = advance();
      return taken;
    },
  };
}

export function tooLong(): ModelError {
  return new ModelError(
    '/count',
    'These paths have too many claims to draw within the work limit. Lower `count`, shorten the horizon, or send the ' +
      'request as a job, which may do more work.',
    'limit-exceeded',
  );
}
