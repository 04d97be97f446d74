import type { MarkovChainModel } from '../model.js';
import type { SplitLaw } from './measure.js';
import { stageOrder } from './period.js';

/** A surplus at which some stage of the solution jumps or bends, and roughly by how much. */
export interface Breakpoint {
  readonly at: number;
  readonly weight: number;
}

const KINK_WEIGHT = 0.1;
const KEPT_PER_STAGE = 150;
const MAX_FEATURES = 40;
const PERIODS_BACK = 8;

function heaviest(points: Breakpoint[], count: number): Breakpoint[] {
  const merged: { at: number; weight: number }[] = [];
  for (const point of points.sort((a, b) => a.at - b.at)) {
    const last = merged.at(-1);
    if (last && point.at - last.at <= 1e-12 * point.at) last.weight += point.weight;
    else merged.push({ ...point });
  }
  return merged.sort((a, b) => b.weight - a.weight).slice(0, count);
}

function features({ law, largeAtoms: { values, probabilities }, diffuse }: SplitLaw): Breakpoint[] {
  const kinks = diffuse ? [law.min, ...law.kinks, law.max].filter(Number.isFinite) : [];
  const atoms = Array.from(values, (at, atom) => ({ at, weight: probabilities[atom] }));
  return heaviest([...atoms, ...kinks.map((at) => ({ at, weight: KINK_WEIGHT }))], MAX_FEATURES);
}

/** The jump at zero, carried back through some periods by the laws' atoms and kinks. The heaviest come first. */
export function breakpoints(model: MarkovChainModel, claims: SplitLaw, premium: SplitLaw): Breakpoint[] {
  const rates = model.chain.growth.map((at) => ({ at, weight: 1 / model.chain.size }));
  const moves = { claims: features(claims), premium: features(premium), interest: heaviest(rates, MAX_FEATURES) };
  const found: Breakpoint[] = [];
  let points: Breakpoint[] = [{ at: 0, weight: 1 }];
  for (let period = 0; period < PERIODS_BACK; period++) {
    for (const stage of stageOrder(model)) {
      const back = (at: number, by: number): number =>
        stage === 'interest' ? at / by : stage === 'claims' ? at + by : at - by;
      const moved = points.flatMap(({ at, weight }) =>
        moves[stage].map((move) => ({ at: back(at, move.at), weight: 0.9 * weight * move.weight })),
      );
      points = heaviest(
        moved.filter(({ at }) => at >= 0),
        KEPT_PER_STAGE,
      );
      found.push(...points);
    }
  }
  return heaviest(found, found.length);
}
