import { type Element, elementsBetween } from '../../fem/jump-blocks.js';
import { countAtMost, sortedDistinct } from '../../math/numbers.js';
import type { RiskModel } from '../../model/risk-model.js';

export type { Element };

/** A surplus at which ψ is not smooth. `strength` is the share of the tail that changes there. */
interface Landmark {
  readonly at: number;
  readonly strength: number;
}

export const HIGHEST_SURPLUS = 1e300;
const GROWTH = 3;
const MOST_GRADED_EDGES = 60;
const WEAKEST_LANDMARK = 1e-3;
const KINK_STRENGTH = 0.2;
const FIRST_LANDMARKS = 8;

/** Atoms and kinks of the claims, and the sums of the strongest with each other and with the premium's steps. */
function findLandmarks({ claims, premium }: RiskModel): Landmark[] {
  const { values, probabilities } = claims.atoms;
  const single: Landmark[] = claims.kinks.map((at) => ({ at, strength: KINK_STRENGTH }));
  for (let i = values.length - 1, fromHere = 0; i >= 0; i--) {
    fromHere += probabilities[i];
    if (values[i] === 0 || probabilities[i] < WEAKEST_LANDMARK * fromHere) continue;
    single.push({ at: values[i], strength: Math.sqrt(probabilities[i] / (probabilities[i] + claims.tail(values[i]))) });
  }
  const strongest = single.sort((a, b) => b.strength - a.strength).slice(0, 4);
  const shifted = (marks: Landmark[]): Landmark[] =>
    marks.flatMap(({ at, strength }) =>
      strongest.map((other) => ({ at: at + other.at, strength: (strength * other.strength) / 4 })),
    );
  const double = shifted([...strongest, ...premium.steps.slice(1, 20).map(({ from }) => ({ at: from, strength: 1 }))]);
  return [...single.slice(0, 4000), ...double, ...shifted(double)].sort((a, b) => b.strength - a.strength);
}

/** Makes and refines the meshes of one model. */
export class Mesher {
  readonly #landmarks: Landmark[];

  constructor(private readonly model: RiskModel) {
    this.#landmarks = findLandmarks(model);
  }

  /** Elements that grow from the width `finest` away from 0 and from each step of the premium, up to `top`. */
  first(finest: number, top: number): Element[] {
    const steps = this.model.premium.steps.map(({ from }) => from).filter((from) => from < top / GROWTH);
    const fixed = sortedDistinct([
      ...steps,
      ...this.#landmarks
        .slice(0, FIRST_LANDMARKS)
        .filter(({ at, strength }) => strength >= KINK_STRENGTH && at < top / GROWTH)
        .map(({ at }) => at),
    ]);
    const levelsBetween = Math.floor(MOST_GRADED_EDGES / (2 * steps.length - 1));
    const graded = (from: number, distance: number, levels: number = levelsBetween): number[] => {
      const span = Math.log(Math.abs(distance)) - Math.log(finest);
      const count = Math.max(0, Math.min(levels, Math.ceil(span / Math.log(GROWTH))));
      return Array.from({ length: count }, (_, i) => from + distance * Math.exp((-span * (i + 1)) / count));
    };
    const free = steps.flatMap((from, i) => {
      const next = steps[i + 1];
      if (next === undefined) return graded(from, top - from, Math.max(levelsBetween, MOST_GRADED_EDGES / 3));
      const half = (next - from) / 2;
      return half > finest && levelsBetween > 0 ? [...graded(from, half), from + half, ...graded(next, -half)] : [];
    });
    const edges = sortedDistinct([...fixed, ...free, top]);
    const isFixed = (edge: number): boolean => fixed[countAtMost(fixed, edge) - 1] === edge;
    const crowdsFixedEdge = (edge: number, i: number): boolean => {
      const near = (edges[i + 1] - edges[i - 1]) / 8;
      return [edges[i - 1], edges[i + 1]].some((other) => isFixed(other) && Math.abs(other - edge) < near);
    };
    return elementsBetween(edges.filter((edge, i) => isFixed(edge) || !crowdsFixedEdge(edge, i)));
  }

  /** The mesh with up to `count` more elements on top, each ending four times as high as it starts. */
  extended(mesh: readonly Element[], count: number): Element[] {
    const edges = Array.from({ length: Math.min(count, 1000) + 1 }, (_, i) => mesh[mesh.length - 1].to * 4 ** i);
    return [...mesh, ...elementsBetween(edges.filter((edge) => edge <= 16 * HIGHEST_SURPLUS))];
  }

  /** The element in about `pieces` parts, one cut at its strongest landmark; itself if too narrow to cut. */
  split(element: Element, pieces: number): Element[] {
    const { from, to } = element;
    const width = to - from;
    if (!(width > 1e-10 * to && width > 1e-290)) return [element];
    let cuts = Array.from({ length: pieces - 1 }, (_, i): number => {
      if (from === 0) return to / GROWTH ** (i + 1);
      const share = (i + 1) / pieces;
      return to > 2 * from ? from ** (1 - share) * to ** share : from + width * share;
    });
    let [best, bestScore] = [from, 0];
    for (const { at, strength } of this.#landmarks) {
      const share = (at - from) / width;
      if (!(share > 1e-6 && share < 1 - 1e-6)) continue;
      const score = strength * Math.sqrt(share * (1 - share));
      if (score > bestScore) [best, bestScore] = [at, score];
    }
    if (bestScore > 0) cuts = [best, ...cuts.filter((cut) => Math.abs(cut - best) > width / (2 * pieces))];
    return elementsBetween(sortedDistinct([from, ...cuts, to]));
  }
}
