import { type Distribution, isDiscrete } from '../../distributions/distribution.js';
import { latticePosition } from '../../math/lattice.js';
import { addMultiple } from '../../math/matrix.js';
import { countAtMost } from '../../math/numbers.js';
import { Kernel, type Majorants, majorants } from './kernel.js';

/**
 * A density's tail is only known to fall, so it is bounded by steps, this many in a cell. They then add a small
 * part of what a jump of the same mass does, and take no longer than a few periods.
 */
const STEPS_PER_CELL = 16;
/** The work for one node of both sides, apart from the kernels. */
const NODE_WORK = 5;
const EXCESS_NODE_WORK = 8;

/** Part of a law, by the cells of a grid. Lengths are in cells. */
interface GridLaw {
  /** Each amount's probability, shared between the nodes beside it so as to keep its mean. */
  readonly weights: Float64Array;
  /** By cell: at least the sum of probability × θ(1 - θ), for amounts that lie θ into it. */
  readonly spreads: Float64Array;
  /** By node: the sum of the later weights. */
  readonly laterWeights: Float64Array;
  /** Of the probability of an amount above each node. */
  readonly tail: Majorants;
}

/** Raises both ends of each cell by what its chord lacks. */
function raise(values: Float64Array, excess: Float64Array, count: number): void {
  for (let j = 0, before = 0; j < count; j++) {
    const here = excess[j];
    values[j] += 0.5 * (here + before + Math.abs(here - before));
    before = here;
  }
}

/** By how much the slope falls at each node, if it does. Left of the first, it is 0. */
function findBends(values: Float64Array, bends: Float64Array): void {
  for (let j = 0, slope = 0; j + 1 < values.length; j++) {
    const next = values[j + 1] - values[j];
    bends[j] = 0.5 * (slope - next + Math.abs(slope - next));
    slope = next;
  }
}

function atomsOnGrid({ atoms: { values, probabilities } }: Distribution, spacing: number, nodes: number): GridLaw {
  const count = Math.min(nodes, Math.ceil((values.at(-1) ?? 0) / spacing) + 2);
  const [weights, spreads, laterWeights] = [0, 1, 2].map(() => new Float64Array(count));
  const [tail, excess] = [majorants(count), majorants(count)];
  const positions = values.map((value) => latticePosition(value, spacing));
  let [atom, above] = [values.length - 1, 0];
  for (; positions[atom] >= count; atom--) above += probabilities[atom];
  for (let cell = count - 1; cell >= 0; cell--) {
    const [last, atEnd] = [atom, above];
    laterWeights[cell] = above;
    for (; positions[atom] > cell; atom--) above += probabilities[atom];
    const onEnd = positions[last + 1] === cell + 1 ? probabilities[last + 1] : 0;
    const onStart = positions[atom] === cell ? probabilities[atom] : 0;
    // The upper chords join limits from the left, so that an atom on a node needs no raising.
    const fromLeft = above + (cell > 0 ? onStart : 0);
    for (let i = last, after = atEnd; i > atom; after += probabilities[i--]) {
      const [into, chance] = [positions[i] - cell, probabilities[i]];
      weights[cell] += chance * (1 - into);
      if (cell + 1 < count) weights[cell + 1] += chance * into;
      laterWeights[cell] += chance * into;
      spreads[cell] += chance * into * (1 - into);
      excess[0][cell] = Math.max(excess[0][cell], after + chance - ((1 - into) * fromLeft + into * atEnd));
      excess[1][cell] = Math.max(excess[1][cell], (1 - into) * above + into * (atEnd - onEnd) - after);
    }
    [tail[0][cell], tail[1][cell]] = [fromLeft, -above];
    weights[cell] += onStart;
    above += onStart;
    if (positions[atom] === cell) atom--;
  }
  for (const side of [0, 1]) raise(tail[side], excess[side], count);
  return { weights, spreads, laterWeights, tail };
}

/** The probability of an atom above an amount. */
export function atomTail({ atoms: { values, probabilities } }: Distribution): (amount: number) => number {
  const above = new Float64Array(values.length + 1);
  for (let atom = values.length - 1; atom >= 0; atom--) above[atom] = above[atom + 1] + probabilities[atom];
  return (amount) => above[countAtMost(values, amount)];
}

function densityOnGrid(law: Distribution, atoms: GridLaw, spacing: number, nodes: number): GridLaw {
  const count = Math.min(nodes, Math.ceil(law.max / spacing) + 2);
  const [weights, spreads, laterWeights] = [0, 1, 2].map(() => new Float64Array(count));
  const [tail, excess] = [majorants(count), majorants(count)];
  const ofAtoms = atomTail(law);
  const tailAt = (position: number): number => Math.max(0, law.tail(position * spacing) - ofAtoms(position * spacing));
  const meanTail = (cell: number): number => {
    const [from, to] = [cell * spacing, (cell + 1) * spacing];
    // Whichever integral is the smaller keeps more digits in the difference.
    const below = law.limitedMean(to);
    return (2 * below < law.mean ? below - law.limitedMean(from) : law.stopLoss(from) - law.stopLoss(to)) / spacing;
  };
  for (let cell = 0, start = tailAt(0); cell < count; cell++) {
    const end = tailAt(cell + 1);
    const mean = Math.min(start, Math.max(end, meanTail(cell) - (atoms.laterWeights[cell] ?? 0)));
    weights[cell] = (cell > 0 ? laterWeights[cell - 1] : start) - mean;
    laterWeights[cell] = mean;
    // θ(1 - θ) is concave, so its value at the mean bounds its mean.
    spreads[cell] = start > end ? ((mean - end) * (start - mean)) / (start - end) : 0;
    [tail[0][cell], tail[1][cell]] = [start, -start];
    for (let step = 1, before = start; step <= STEPS_PER_CELL && start > end; step++) {
      const after = step < STEPS_PER_CELL ? tailAt(cell + step / STEPS_PER_CELL) : end;
      const fall = (start - end) / STEPS_PER_CELL;
      excess[0][cell] = Math.max(excess[0][cell], before - (start - step * fall));
      excess[1][cell] = Math.max(excess[1][cell], start - (step - 1) * fall - after);
      before = after;
    }
    start = end;
  }
  for (const side of [0, 1]) raise(tail[side], excess[side], count);
  return { weights, spreads, laterWeights, tail };
}

/**
 * Bounds on f ↦ E f(x - Y) over part of the law of Y, for f linear between nodes. At the nodes it is a convolution.
 * Between two it rises above their chord by at most θ(1 - θ) times each concave bend of f that Y moves to θ.
 */
export class Expectation {
  /** The work of one call of `addTo`. */
  readonly cost: number;
  readonly #weights: Kernel;
  /** Undefined where every amount lies on a node. */
  readonly #spreads?: { kernel: Kernel; bends: Majorants; excess: Majorants };

  constructor(
    private readonly law: GridLaw,
    private readonly nodes: number,
    decay: number | undefined,
  ) {
    this.#weights = new Kernel(law.weights, nodes, decay);
    this.cost = this.#weights.cost + NODE_WORK * law.weights.length;
    if (law.spreads.every((spread) => spread === 0)) return;
    this.#spreads = {
      kernel: new Kernel(law.spreads, nodes, decay),
      bends: majorants(nodes),
      excess: majorants(nodes),
    };
    this.cost += this.#spreads.kernel.cost + EXCESS_NODE_WORK * nodes;
  }

  /** Left of the grid f is 1 if that `isRuin`, and otherwise level. */
  addTo(f: Majorants, output: Majorants, isRuin: boolean): void {
    const { laterWeights, tail } = this.law;
    this.#weights.addTo(f, output);
    for (const side of [0, 1]) {
      const first = f[side][0];
      addMultiple(output[side].subarray(0, laterWeights.length), first, laterWeights);
      const jump = isRuin ? Math.max(0, side === 0 ? 1 - first : Math.min(1, 1 + first)) : 0;
      addMultiple(output[side].subarray(0, laterWeights.length), jump, tail[side]);
    }
    if (!this.#spreads) return;
    const { kernel, bends, excess } = this.#spreads;
    for (const side of [0, 1]) {
      findBends(f[side], bends[side]);
      excess[side].fill(0);
    }
    kernel.addTo(bends, excess);
    for (const side of [0, 1]) raise(output[side], excess[side], this.nodes);
  }
}

/** The expectations over a law's atoms and over its density, and the work that it took to make them. */
export function expectations(
  law: Distribution,
  spacing: number,
  nodes: number,
  decay: number | undefined,
): { atoms: Expectation; density?: Expectation; setupCost: number } {
  const atoms = atomsOnGrid(law, spacing, nodes);
  const density = isDiscrete(law) ? undefined : densityOnGrid(law, atoms, spacing, nodes);
  return {
    atoms: new Expectation(atoms, nodes, decay),
    density: density && new Expectation(density, nodes, decay),
    setupCost:
      40 * (law.atoms.values.length + atoms.weights.length) +
      (density?.weights.length ?? 0) * (STEPS_PER_CELL + 3) * (law.cost + 10),
  };
}
