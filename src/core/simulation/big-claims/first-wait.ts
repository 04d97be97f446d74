import type { Random } from '../../math/random.js';
import type { Process } from '../risk/process.js';
import type { RowSet } from '../risk/rows.js';
import { quantileWork } from '../risk/work.js';

/** A first claim this unlikely to come in time is made to come in time more often. */
const UNLIKELY = 0.25;
/** Each takes an equal share of the draws, so more would starve the rest. */
const MAX_DEADLINES = 40;

/** Draws the first wait, favouring short ones where ruin needs an early claim: a short horizon, or a large premium. */
export class FirstWait {
  /** The likelihood ratio of the last wait drawn. */
  weight = 1;
  private readonly deadlines: { time: number; chance: number }[] = [];

  constructor(
    private readonly process: Process,
    { surpluses, deadlines, randomHorizon }: RowSet,
  ) {
    const { flow, waiting, typicalClaim } = process;
    const doubling = (surpluses[0] + typicalClaim) / flow.speed(surpluses[0]);
    const times = [
      ...Array.from({ length: 12 }, (_, index) => randomHorizon?.tailQuantile(0.5 / 10 ** index) ?? Infinity),
      ...Array.from({ length: 12 }, (_, index) => (doubling > 0 ? doubling * 4 ** index : Infinity)),
      ...deadlines,
    ];
    for (const time of times.sort((a, b) => b - a)) {
      const chance = waiting.cdf(time);
      const previous = this.deadlines.at(-1)?.chance ?? 2 * UNLIKELY;
      if (chance > 1e-300 && chance < previous / 2 && this.deadlines.length < MAX_DEADLINES) {
        this.deadlines.push({ time, chance });
      }
    }
  }

  get work(): number {
    return this.deadlines.length > 0 ? quantileWork(this.process.waiting) : 0;
  }

  draw(random: Random): number {
    const { deadlines, process } = this;
    if (deadlines.length === 0) return process.drawWait(random);
    const choice = Math.floor((deadlines.length + 1) * random.uniform());
    const { time, chance } = deadlines[choice] ?? {};
    const wait =
      choice < deadlines.length
        ? Math.min(time, process.waiting.quantile(chance * random.uniform()))
        : process.drawWait(random);
    const density = deadlines.reduce((sum, each) => sum + (wait <= each.time ? 1 / each.chance : 0), 1);
    this.weight = (deadlines.length + 1) / density;
    return wait;
  }
}
