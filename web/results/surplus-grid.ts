import { extent, roundUp } from '../plot/axes.js';
import type { CapitalAnswer } from './capital.js';

const STEPS = { computed: 100, simulated: 20 };
const ROOM_PAST_CAPITAL = 1.6;
/** How far to plot where there is no capital to go by, in mean claims. */
const FALLBACK_REACH = 50;

/** Round surpluses from 0 to past the largest capital, and fewer of them where each costs a simulation. */
export function surplusGrid(capital: CapitalAnswer | undefined, upTo: number | undefined): number[] {
  const isSimulated = !capital || capital.results.some(({ interval }) => interval.kind === 'confidence');
  const end = upTo ?? reach(capital);
  const step = roundUp(end / (isSimulated ? STEPS.simulated : STEPS.computed));
  // A heavy tail's curve bends within the first step.
  const multiples = isSimulated ? [0, 0.5] : [0, 0.1, 0.25, 0.5];
  for (let count = 1; count - 1 < end / step - 1e-9; count++) multiples.push(count);
  return multiples.map((multiple) => Math.min(upTo ?? Infinity, Number((multiple * step).toPrecision(12))));
}

function reach(capital: CapitalAnswer | undefined): number {
  const { max } = extent(capital?.results.map((row) => row.capital ?? row.capitalInterval?.lower ?? 0) ?? []);
  if (max > 0) return Math.min(1e300, ROOM_PAST_CAPITAL * max);
  return FALLBACK_REACH * (Number(capital?.summary.meanClaim ?? capital?.summary.volatility) || 1);
}
