import { addPoint } from '../../fem/legendre.js';
import { AggregateClaims, TIME_TERMS } from './aggregate-claims.js';

interface Panel {
  /** The premium received by its start and by its end, in spans. */
  readonly from: number;
  readonly to: number;
  /** For each k from the floor of `from`, P(S ≤ k) and E max(k - S, 0) as polynomials in time. */
  readonly atMost: Float64Array;
  readonly shortOf: Float64Array;
}

/** Takács' formula: from a surplus of 0, survival until a premium of x has come in is E max(x - S, 0) / x. */
export class ZeroSurplusSurvival {
  /** What is left of the tilt within a panel, for each span of premium. */
  readonly #decay: number;
  readonly #panels: Panel[] = [];
  readonly #basis = new Float64Array(TIME_TERMS);
  #current = 0;

  /** @param speed Premium in spans for each expected claim. */
  constructor(tails: Float64Array, speed: number, edges: readonly number[]) {
    const total = new AggregateClaims(tails, 0);
    for (let i = 1; i < edges.length; i++) {
      const [from, to] = [speed * edges[i - 1], speed * edges[i]];
      const [first, last] = [Math.floor(from), Math.floor(to)];
      const lowest = Math.min(last, total.lowestBetween(edges[i - 1], edges[i]));
      const law = total.polynomials(edges[i - 1], edges[i], lowest, last);
      const atMost = new Float64Array((last - first + 1) * TIME_TERMS);
      const shortOf = new Float64Array(atMost.length);
      const [below, short] = [new Float64Array(TIME_TERMS), new Float64Array(TIME_TERMS)];
      for (let k = lowest; k <= last; k++) {
        const untilt = Math.exp(total.growth * edges[i - 1] - total.tilt * k);
        for (let m = 0; m < TIME_TERMS; m++) {
          short[m] += below[m];
          below[m] += untilt * law[(k - lowest) * TIME_TERMS + m];
        }
        if (k < first) continue;
        atMost.set(below, (k - first) * TIME_TERMS);
        shortOf.set(short, (k - first) * TIME_TERMS);
      }
      this.#panels.push({ from, to, atMost, shortOf });
    }
    this.#decay = total.growth / speed;
  }

  at(premium: number): number {
    if (premium <= 0) return 1;
    const panels = this.#panels;
    while (this.#current > 0 && premium < panels[this.#current].from) this.#current--;
    while (this.#current < panels.length - 1 && premium > panels[this.#current].to) this.#current++;
    const { from, to, atMost, shortOf } = panels[this.#current];
    const x = Math.min(premium, to);
    const k = Math.floor(x);
    const basis = this.#basis.fill(0);
    addPoint(basis, (x - from) / (to - from), 1);
    let sum = 0;
    for (let m = 0, at = (k - Math.floor(from)) * TIME_TERMS; m < TIME_TERMS; m++, at++) {
      sum += basis[m] * (shortOf[at] + (x - k) * atMost[at]);
    }
    return (sum * Math.exp(this.#decay * (x - from))) / x;
  }
}
