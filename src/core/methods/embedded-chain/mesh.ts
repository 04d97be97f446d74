import { type Break, strongest, strongestInside } from '../../fem/breakpoints.js';
import { type Element, elementsBetween } from '../../fem/jump-blocks.js';
import { sortedDistinct } from '../../math/numbers.js';
import { findLandmarks } from './landmarks.js';
import type { LatticeOscillation } from './lattice-oscillation.js';
import type { Survey } from './survey.js';

export const HIGHEST_SURPLUS = 1e290;
const GROWTH = 3;
/** Far above the surpluses ψ matters little, and a slowly falling tail needs a long mesh. */
const FAR_GROWTH = 30;
/** On elements over which ψ falls faster, an error from below would fall more slowly and swamp it. */
const E_FOLDS_PER_TERM = 0.42;
/** Polynomials in the surplus and in the time to grow to it part ways where the speed grows by more than this. */
const SPEED_GROWTH = { near: 3, far: 8 };
const MOST_GRADED_STEPS = 6;
/** The strength from which a landmark is worth an edge wherever it lies in an element. */
const STRONG = 0.02;
/** An element shows waves up to about this many strides per term. */
const STRIDES_PER_TERM = 0.3;

/** Makes and refines the meshes of one model. */
export class Mesher {
  readonly #landmarks: Break[];
  /** Whether a wait's move is found on the scale of time. */
  readonly #measuresTime: boolean;

  constructor(
    private readonly survey: Survey,
    private readonly oscillation: LatticeOscillation,
    private readonly terms: number,
  ) {
    this.#landmarks = findLandmarks(survey);
    this.#measuresTime = !survey.model.premium.payments && survey.model.interestForce > 0;
  }

  /** The widest element on which waves would show. */
  get waveWidth(): number {
    return STRIDES_PER_TERM * this.terms * this.oscillation.stride;
  }

  /**
   * A mesh that follows ψ's likely fall up to `resolved`, or undefined if that takes more than `most` elements.
   *
   * @param showsWaves Whether waves must show at a surplus.
   */
  first(resolved: number, showsWaves: (surplus: number) => boolean, most: number): Element[] | undefined {
    const { survey } = this;
    const { premium, interestForce } = survey.model;
    const steps = premium.steps.map(({ from }) => from);
    const standstill = -premium.steps[0].rate / interestForce;
    const kinks = strongest(this.#landmarks, 4).filter(({ strength }) => strength > 0.2);
    const fixed = sortedDistinct([...steps, ...kinks.map(({ at }) => at), ...(standstill > 0 ? [standstill] : [])]);
    const graded = steps.length > MOST_GRADED_STEPS ? [0] : steps;
    const edges = [0];
    // The shortest wait may carry the surplus far past `resolved`. There only ruin just before a claim has to be followed.
    const shortestWait = survey.flow.drains ? 0 : survey.model.arrivals.waiting.min;
    const end = Math.min(HIGHEST_SURPLUS, survey.flow.advance(resolved, shortestWait));
    if (!(end > 0)) return undefined;
    for (let from = 0; from < end; from = edges[edges.length - 1]) {
      if (edges.length > most) return undefined;
      const behind = from - (graded.findLast((level) => level <= from) ?? 0);
      const ahead = (graded.find((level) => level > from) ?? Infinity) - from;
      let width = Math.min(
        Math.max(survey.claimSize, (GROWTH - 1) * behind),
        Math.max(2 * survey.claimSize, (1 - 1 / GROWTH) * ahead),
        this.#widestBySpeed(from, SPEED_GROWTH.near),
        showsWaves(from) ? this.waveWidth : Infinity,
      );
      const eFolds = (u: number): number => survey.eFolds(from < resolved ? u : survey.flow.retreat(u, shortestWait));
      const deepest = eFolds(from) + E_FOLDS_PER_TERM * this.terms;
      while (width > survey.claimSize / 16 && eFolds(from + width) > deepest) width *= 0.9;
      const next = fixed.find((edge) => edge > from) ?? Infinity;
      edges.push(next - from <= width ? next : from + Math.min(width, (next - from) / 2));
    }
    return elementsBetween(edges);
  }

  /** The mesh with ever wider elements on top, up to at least `top`. */
  extended(mesh: readonly Element[], top: number): Element[] {
    const edges = [mesh[mesh.length - 1].to];
    for (let [from] = edges; from < Math.min(top, HIGHEST_SURPLUS); from = edges[edges.length - 1]) {
      const growth = Math.min(FAR_GROWTH, 1 + 2 * edges.length);
      edges.push(from + Math.min((growth - 1) * from, this.#widestBySpeed(from, Math.min(growth, SPEED_GROWTH.far))));
    }
    return [...mesh, ...elementsBetween(edges)];
  }

  /**
   * The element in pieces, or itself if it is too narrow to cut.
   *
   * @param excess How many times too large its error is.
   * @param wanted A surplus in it whose own error is too large. The error is least just above an edge.
   */
  split(element: Element, coefficients: Float64Array, excess: number, wanted?: number): Element[] {
    const { from, to } = element;
    if (!(to - from > 1e-9 * to && to - from > 1e-14 * this.survey.claimSize)) return [element];
    const cuts = this.#cuts(element, coefficients, excess);
    const isClear = (cut: number): boolean => [from, to, ...cuts].every((at) => Math.abs(at - cut) > (to - from) / 8);
    if (wanted !== undefined && isClear(wanted)) cuts.push(wanted);
    return elementsBetween(sortedDistinct([from, ...cuts, to]));
  }

  #cuts({ from, to }: Element, coefficients: Float64Array, excess: number): number[] {
    const width = to - from;
    const middleOf = (left: number, right: number): number =>
      strongestInside(this.#landmarks, left + (right - left) / 4, right - (right - left) / 4)?.at ??
      (left > 0 && right > 2 * left ? Math.sqrt(left) * Math.sqrt(right) : (left + right) / 2);
    const point = strongestInside(this.#landmarks, from + 1e-6 * width, to - 1e-6 * width);
    if (point && point.strength > STRONG) {
      const larger = point.at - from > to - point.at ? middleOf(from, point.at) : middleOf(point.at, to);
      return excess > 30 ? [point.at, larger] : [point.at];
    }
    // Coefficients alternate in sign if the trouble is at the lower end, and agree if it is at the upper.
    const isBelow = coefficients[this.terms - 1] * coefficients[this.terms - 2] < 0;
    const end = isBelow ? from : to;
    const isSingular =
      this.survey.model.premium.steps.some((step) => step.from === end) ||
      this.#landmarks.some(({ at, strength }) => at === end && strength > STRONG);
    const fallsSlowly = Math.abs(coefficients[this.terms - 1]) > 0.1 * Math.abs(coefficients[this.terms - 5]);
    if (!isSingular || !fallsSlowly) return [middleOf(from, to)];
    const levels = Math.max(1, Math.min(end === 0 ? 4 : 2, Math.ceil(Math.log10(excess) / 1.5)));
    return Array.from({ length: levels }, (_, level) => end + (isBelow ? width : -width) / 4 ** (level + 1));
  }

  #widestBySpeed(from: number, growth: number): number {
    const { flow, model } = this.survey;
    return this.#measuresTime ? ((growth - 1) * flow.speed(from)) / model.interestForce : Infinity;
  }
}
