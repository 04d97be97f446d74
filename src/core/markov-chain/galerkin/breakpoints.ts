import type { Breakpoint } from '../../fem/breakpoints.js';
import type { MarkovChainModel } from '../model.js';
import type { SplitLaw } from './measure.js';
import { stageOrder } from './period.js';

/** A kink has no mass to judge it by. It counts as a middling atom. */
const KINK_STRENGTH = 0.1;
/** No mesh has room for more edges than these give, and comparison them takes a few milliseconds. */
const MAX_PER_STAGE = 150;
const MAX_PER_LAW = 40;
const PERIODS_BACK = 8;

/** Unlike those of the risk model, strengths add up where paths meet, and 0 counts. */
function heaviest(points: Breakpoint[], count: number): Breakpoint[] {
  const merged: { at: number; strength: number }[] = [];
  for (const point of points.sort((a, b) => a.at - b.at)) {
    const last = merged.at(-1);
    if (last && point.at - last.at <= 1e-12 * point.at) last.strength += point.strength;
    else merged.push({ ...point });
  }
  return merged.sort((a, b) => b.strength - a.strength).slice(0, count);
}

function features({ law, largeAtoms: { values, probabilities }, diffuse }: SplitLaw): Breakpoint[] {
  const kinks = diffuse ? [law.min, ...law.kinks, law.max].filter(Number.isFinite) : [];
  const atoms = Array.from(values, (at, atom) => ({ at, strength: probabilities[atom] }));
  return heaviest([...atoms, ...kinks.map((at) => ({ at, strength: KINK_STRENGTH }))], MAX_PER_LAW);
}

/** The jump at zero, carried back through some periods by the laws' atoms and kinks. The heaviest come first. */
export function breakpoints(model: MarkovChainModel, claims: SplitLaw, premium: SplitLaw): Breakpoint[] {
  const rates = model.chain.growth.map((at) => ({ at, strength: 1 / model.chain.size }));
  const moves = { claims: features(claims), premium: features(premium), interest: heaviest(rates, MAX_PER_LAW) };
  const found: Breakpoint[] = [];
  let points: Breakpoint[] = [{ at: 0, strength: 1 }];
  for (let period = 0; period < PERIODS_BACK; period++) {
    for (const stage of stageOrder(model)) {
      const back = (at: number, by: number): number =>
        stage === 'interest' ? at / by : stage === 'claims' ? at + by : at - by;
      const moved = points.flatMap(({ at, strength }) =>
        moves[stage].map((move) => ({ at: back(at, move.at), strength: 0.9 * strength * move.strength })),
      );
      points = heaviest(
        moved.filter(({ at }) => at >= 0),
        MAX_PER_STAGE,
      );
      found.push(...points);
    }
  }
  return heaviest(found, found.length);
}
