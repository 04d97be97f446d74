import type { WorkBudget } from '../../context.js';
import type { Distribution } from '../../distributions/distribution.js';
import { tailIntegral } from '../../distributions/tail-integral.js';
import { AtomTail } from '../../fem/atom-tail.js';
import { type Breakpoint, breakpointsOf } from '../../fem/breakpoints.js';
import { type Basis, clear, toCoefficients, weightsFromMoments } from '../../fem/legendre.js';
import { addLegendreAll, legendreSeries } from '../../math/legendre.js';
import { countAtMost, sortedDistinct } from '../../math/numbers.js';
import { applyRule, gaussLegendre } from '../../math/quadrature.js';
import { zeros } from '../../math/small-arrays.js';
import { Cells } from './cells.js';
import type { Kernel } from './kernel.js';

const CELL_GROWTH = 4;
// Caps the splitting where a tail's own rounding noise would never let it end.
const MOST_CELLS_AT_ONCE = 2000;

/** A distribution's tail as a kernel: its atoms exactly, and the rest on cells that are found as they are needed. */
export class TailKernel implements Kernel {
  readonly scale: number;
  readonly rough: boolean;
  readonly cost: number;
  readonly breaks: readonly Breakpoint[];
  readonly #steps?: AtomTail;
  readonly #smooth?: Cells;
  readonly #fixedEdges: number[];
  readonly #moments: Float64Array;
  readonly #negligibleMass: number;
  readonly #tail = (x: number): number => this.distribution.tail(x);

  constructor(
    readonly distribution: Distribution,
    readonly basis: Basis,
    private readonly work: WorkBudget,
  ) {
    const { atoms, kinks, mean, min, max } = distribution;
    const positive = distribution.tail(0);
    this.scale = mean < Infinity ? mean / positive : Math.min(distribution.tailQuantile(positive / 2), 1e300);
    this.#negligibleMass = 1e-16 * distribution.limitedMean(this.scale);
    this.#moments = zeros(basis.outer.nodes.length);
    this.cost = distribution.cost + 20;
    this.breaks = breakpointsOf(distribution);
    this.rough = atoms.values.some((value) => value > 0);
    const steps = this.rough ? new AtomTail(atoms, gaussLegendre(this.#moments.length + 1)) : undefined;
    this.#steps = steps;
    work.spend(10 * atoms.values.length * basis.order);
    const rest = steps ? (x: number): number => distribution.tail(x) - steps.at(x) : this.#tail;
    const onlyAtoms = steps && max === atoms.values[atoms.values.length - 1] && Math.abs(rest(0)) < 1e-14;
    this.#smooth = onlyAtoms ? undefined : new Cells(rest, this.cost, basis.outer, true, work);
    this.#fixedEdges = sortedDistinct([...kinks, min, max, ...(atoms.values.length <= 32 ? atoms.values : [])]);
  }

  weights(start: number, width: number, out: Float64Array): void {
    if (this.#smooth) this.#cover(this.#smooth, start + width);
    if (!this.#steps && this.#smooth?.weightsInOneCell(start, width, out)) return;
    this.addMoments(start, width, clear(this.#moments));
    weightsFromMoments(this.#moments, this.basis.outer, out);
    this.work.spend(3 * out.length ** 2);
  }

  addMoments(start: number, width: number, moments: Float64Array): void {
    if (this.#smooth) this.#cover(this.#smooth, start + width);
    if (this.#steps) this.work.spend(8 * moments.length * this.#steps.addMoments(start, width, moments));
    this.#smooth?.addMoments(start, width, moments);
  }

  isSmoothOn(from: number, to: number, width: number): boolean {
    const cells = this.#smooth;
    if (!cells || this.#steps?.jumpsIn(from, to) || this.#fixedEdges[countAtMost(this.#fixedEdges, from)] < to)
      return false;
    this.#cover(cells, to);
    return cells.narrowestIn(from, to) >= width;
  }

  mass(from: number, to: number): number {
    return tailIntegral(this.distribution, from, to);
  }

  massAtMost(start: number, width: number): number {
    return this.distribution.tail(start) * width;
  }

  #cover(cells: Cells, x: number): void {
    while (cells.end < x && this.distribution.tail(cells.end) > 0) {
      const nextFixed = this.#fixedEdges[countAtMost(this.#fixedEdges, cells.end)] ?? Infinity;
      const ends = [Math.min(nextFixed, CELL_GROWTH * cells.end || this.scale, Number.MAX_VALUE)];
      const most = cells.edges.length + MOST_CELLS_AT_ONCE;
      while (ends.length > 0) {
        const [left, right] = [cells.end, ends[ends.length - 1]];
        if (cells.edges.length > most || this.#isSmooth(cells, left, right)) cells.edges.push(ends.pop() as number);
        else ends.push(left + (right - left) / (left === 0 ? CELL_GROWTH : 2));
      }
    }
  }

  /** A falling function hides nothing from these two tests: its ends meet the polynomial, and halving changes no sum. */
  #isSmooth(cells: Cells, left: number, right: number): boolean {
    const width = right - left;
    const f = (x: number): number => cells.valueAt(x, 0);
    const [first, last] = [f(left), f(right * (1 - Number.EPSILON))];
    const size = this.distribution.tail(left);
    const drop = first - last;
    if (width <= 1e-13 * left || size < 1e-312 || drop * width <= this.#negligibleMass * size) return true;
    const { outer } = this.basis;
    const [masses, series] = [zeros(outer.nodes.length), zeros(outer.nodes.length)];
    for (let i = 0; i < masses.length; i++) masses[i] = outer.weights[i] * f(left + width * outer.nodes[i]);
    addLegendreAll(outer.nodes, masses, masses.length, series);
    toCoefficients(series);
    this.work.spend((3 * this.cost + 100) * series.length);
    const noise = 4e-15 * (size * (2 - Math.log(size)) + (drop * right) / width) + 1e-318;
    const endError = Math.abs(legendreSeries(series, 0) - first) + Math.abs(legendreSeries(series, 1) - last);
    if (endError > 1e-7 * series[0] + 100 * noise) return false;
    const middle = left + width / 2;
    const halves = (applyRule(outer, f, left, middle) + applyRule(outer, f, middle, right)) / width;
    return Math.abs(halves - series[0]) <= noise;
  }
}
