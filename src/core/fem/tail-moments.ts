import { NO_ATOMS } from '../distributions/continuous.js';
import type { Distribution } from '../distributions/distribution.js';
import { legendreSeries } from '../math/legendre.js';
import { countAtMost, sortedDistinct } from '../math/numbers.js';
import { gaussLegendre, type Rule } from '../math/quadrature.js';
import { AtomTail } from './atom-tail.js';
import { addPoint, gaussProjection } from './legendre.js';

const PANEL_TERMS = 16;
const PANEL_TOLERANCE = 3e-13;
/** A misfit this small that halving does not cure is the distribution's own rounding. */
const NOISE_LEVEL = 1e-9;
const MOST_PANELS_PER_OCTAVE = 4000;

/** The tail without its atoms as a polynomial, up to the start of the next panel. */
interface Panel {
  readonly coefficients: Float64Array;
  /** At the nodes of the integration rule. */
  readonly values: Float64Array;
}

/**
 * Integrals of a claim tail against polynomials, to near rounding for any distribution. Atoms are summed exactly;
 * the rest is tabulated once, on panels that are halved towards whatever is not smooth.
 */
export class TailMoments {
  #work: number;
  readonly #atoms: AtomTail;
  readonly #rule: Rule;
  /** No panel reaches across these. */
  readonly #breaks: readonly number[];
  readonly #edges: number[] = [0];
  /** Undefined where only atoms are left. */
  readonly #panels: (Panel | undefined)[] = [];

  /**
   * @param finest A length; detail below a rounding error of it is ignored.
   * @param tilt The tail at x is taken times exp(tilt · x). It is then no staircase, and is tabulated between atoms too.
   */
  constructor(
    private readonly claims: Distribution,
    mostMoments: number,
    private readonly finest: number,
    readonly tilt: number = 0,
  ) {
    this.#atoms = new AtomTail(tilt > 0 ? NO_ATOMS : claims.atoms, gaussLegendre(mostMoments + 1));
    this.#breaks = tilt > 0 ? sortedDistinct([...claims.kinks, ...claims.atoms.values]) : claims.kinks;
    this.#work = claims.atoms.values.length * (10 + 8 * mostMoments);
    this.#rule = gaussLegendre(Math.ceil((mostMoments + PANEL_TERMS) / 2));
  }

  get work(): number {
    return this.#work;
  }

  /** Sets `out[m]` to ∫₀¹ Lₘ(s) P(X > start + width · s) ds for at least two m. */
  moments(start: number, width: number, out: Float64Array): void {
    const count = out.length;
    out.fill(0);
    this.#work += 100 + 4 * count * this.#atoms.addMoments(start, width, out);
    const end = start + width;
    this.#tabulateBeyond(end);
    const edges = this.#edges;
    const { nodes, weights } = this.#rule;
    let index = countAtMost(edges, start) - 1;
    do {
      const panel = this.#panels[index];
      const [left, right] = [edges[index], edges[index + 1]];
      if (!panel) continue;
      const from = left <= start ? 0 : (left - start) / width;
      const share = (right >= end ? 1 : (right - start) / width) - from;
      const isWhole = left >= start && right <= end;
      for (let i = 0; i < nodes.length; i++) {
        const s = from + share * nodes[i];
        const tail = isWhole
          ? panel.values[i]
          : legendreSeries(panel.coefficients, (start - left + width * s) / (right - left));
        addPoint(out, s, share * weights[i] * tail);
      }
      this.#work += 2.5 * nodes.length * (count + (isWhole ? 0 : PANEL_TERMS));
    } while (edges[++index] < end);
  }

  /** Whether no claim size lies between the two amounts, to within rounding. */
  isFlat(from: number, to: number): boolean {
    const { values } = this.claims.atoms;
    if (countAtMost(values, from) !== countAtMost(values, to)) return false;
    this.#tabulateBeyond(to);
    for (let index = countAtMost(this.#edges, from) - 1; this.#edges[index] <= to; index++) {
      if (this.#panels[index]) return false;
    }
    return true;
  }

  #tabulateBeyond(x: number): void {
    for (let from = this.#edges[this.#panels.length]; from <= x; from = this.#edges[this.#panels.length]) {
      if (this.claims.tail(from) < 1e-315) {
        this.#panels.push(undefined);
        this.#edges.push(Infinity);
        return;
      }
      const nextBreak = this.#breaks[countAtMost(this.#breaks, from)] ?? Infinity;
      this.#tabulate(
        from,
        Math.min(nextBreak, Math.max(2 * from, this.finest)),
        Infinity,
        this.#panels.length + MOST_PANELS_PER_OCTAVE,
      );
    }
  }

  #tabulate(from: number, to: number, misfitBefore: number, mostPanels: number): void {
    const width = to - from;
    const { claims, tilt } = this;
    const smoothTail = (x: number): number =>
      tilt > 0 ? Math.exp(tilt * x + claims.logTail(x)) : claims.tail(x) - this.#atoms.at(x);
    const [atStart, atEnd] = [smoothTail(from), smoothTail(tilt > 0 ? to * (1 - Number.EPSILON) : to)];
    const atomRounding = 1e-15 * Math.sqrt(this.claims.atoms.values.length) * this.#atoms.at(from);
    if (atStart <= 4 * atomRounding) {
      this.#panels.push(undefined);
      this.#edges.push(to);
      return;
    }
    const coefficients = new Float64Array(PANEL_TERMS);
    const projection = gaussProjection(PANEL_TERMS);
    gaussLegendre(PANEL_TERMS).nodes.forEach((s, i) => {
      const tail = smoothTail(from + width * s);
      for (let m = 0; m < PANEL_TERMS; m++) coefficients[m] += projection[i * PANEL_TERMS + m] * tail;
    });
    this.#work += (PANEL_TERMS + 2) * (this.claims.cost + 100);
    const at = (s: number): number => legendreSeries(coefficients, s);
    // The ends show a drop that hides outside the nodes; a tail cannot hide one between them.
    const misfit =
      Math.abs(coefficients[PANEL_TERMS - 1]) + (Math.abs(at(0) - atStart) + Math.abs(at(1) - atEnd)) / PANEL_TERMS;
    // A tail is uncertain by what it drops over the rounding of its argument, or of the argument's logarithm.
    const blur = 2e-16 * (5 + Math.abs(Math.log(to))) * Math.max(to, this.finest);
    const rounding = atomRounding + Math.abs(atStart - atEnd) * (blur / width) + 1e-315;
    const relativeMisfit = misfit / atStart;
    const fits =
      misfit <= PANEL_TOLERANCE * atStart + rounding ||
      (relativeMisfit < NOISE_LEVEL && relativeMisfit > misfitBefore / 2);
    if (fits || !(width > 1e-14 * to) || this.#panels.length > mostPanels) {
      this.#panels.push({ coefficients, values: this.#rule.nodes.map(at) });
      this.#edges.push(to);
      return;
    }
    this.#tabulate(from, from + width / 2, relativeMisfit, mostPanels);
    this.#tabulate(from + width / 2, to, relativeMisfit, mostPanels);
  }
}
