import type { Flow } from '../../model/flow.js';

/** Poisson claims of a few sizes above 0, and how the surplus moves between them. */
export interface DiscreteModel {
  readonly flow: Flow;
  readonly claimRate: number;
  /** Rising. */
  readonly sizes: Float64Array;
  readonly probabilities: Float64Array;
}

/** Nodes below a surplus of 0. They hold the value at 0, and the lowest is out of reach of any correction. */
export const GHOSTS = 5;
/** A node's corrections need the three nodes above it, so a claim must land this far below the node being found. */
export const MIN_CLAIM_NODES = 8;
/** The corrections are proved where a claim changes the speed of the surplus by at most this share. */
const MAX_STRETCH = 0.5;

/** ∫₀¹ z exp(-zq) q dq: the weight of the earlier end in a step that decays by exp(-z). */
export function earlierWeight(z: number): number {
  // The closed form cancels for a small z, where the series is exact to rounding.
  if (z > 1e-3) return (-Math.expm1(-z) - z * Math.exp(-z)) / z;
  return z * (1 / 2 - z * (1 / 3 - z * (1 / 8 - z * (1 / 30 - z / 144))));
}

/**
 * Nodes one time step apart on the path of a surplus without claims, so that a characteristic moves by one node a step.
 * Positions are in nodes, and time in steps. Arrays over nodes or cells start at the lowest ghost.
 */
export class CharacteristicGrid {
  /** Expected claims in one step. */
  readonly rate: number;
  /** For each size, the position from which a claim of it is no ruin. */
  readonly thresholds: Float64Array;
  /** Where the claims of each node land, for the sizes that reach no lower than the ghosts. */
  readonly landings: Float64Array;
  readonly firstLanding: Int32Array;
  /** For each number of sizes that land, the probability of the others. */
  readonly beyond: Float64Array;
  /** The probability that a claim ruins throughout the step that ends at a node. */
  readonly ruinous: Float64Array;
  /** The weights of the jump at 0, at the start and the end of that step. */
  readonly jumpWeights: readonly [Float64Array, Float64Array];
  /** The probability of the sizes whose threshold a cell's characteristics pass in that step. */
  readonly crossing: Float64Array;
  /** The most by which a kink at each threshold leaves the chord of its cell, per unit of slope. */
  readonly thresholdSag: Float64Array;
  /** For the cell in which claims land: how far their ratio of speeds is from 1, and how much it varies in a step. */
  readonly stretch: Float64Array;
  readonly stretchRange: Float64Array;
  /** What the corrections are multiplied by, for stretched cells and for terms of higher order. Infinity if unproved. */
  readonly inflation: number;

  /** @param size The number of nodes from 0 up. */
  constructor(
    readonly model: DiscreteModel,
    readonly step: number,
    readonly size: number,
  ) {
    const { flow, sizes, probabilities } = model;
    const perNode = (): Float64Array => new Float64Array(GHOSTS + size + 3);
    this.rate = model.claimRate * step;
    this.thresholds = sizes.map((claim) => this.position(claim));
    this.beyond = new Float64Array(sizes.length + 1);
    for (let j = sizes.length - 1; j >= 0; j--) this.beyond[j] = this.beyond[j + 1] + probabilities[j];
    [this.ruinous, this.crossing, this.thresholdSag] = [perNode(), perNode(), perNode()];
    this.jumpWeights = [perNode(), perNode()];
    this.#addThresholds();

    const levels = perNode().map((_, k) =>
      k < GHOSTS ? (k - GHOSTS) * step * flow.speed(0) : flow.advance(0, (k - GHOSTS) * step),
    );
    this.firstLanding = new Int32Array(GHOSTS + size + 1);
    for (let k = GHOSTS, count = 0; k < GHOSTS + size; k++) {
      while (count < sizes.length && levels[k] - sizes[count] > levels[0]) count++;
      this.firstLanding[k + 1] = this.firstLanding[k] + count;
    }
    this.landings = new Float64Array(this.firstLanding[GHOSTS + size]);
    for (let k = GHOSTS; k < GHOSTS + size; k++) {
      for (let at = this.firstLanding[k], j = 0; at < this.firstLanding[k + 1]; at++, j++) {
        this.landings[at] = Math.max(0, GHOSTS + this.position(levels[k] - sizes[j]));
      }
    }
    [this.stretch, this.stretchRange] = [perNode(), perNode()];
    const highestRatio = this.#measureStretch(levels);
    const stretch = this.stretch.reduce((most, each) => Math.max(most, each), 0);
    this.inflation = stretch <= MAX_STRETCH ? Math.max(highestRatio ** 2, 1 + stretch) * (1 + this.rate) : Infinity;
  }

  /** Below 0 the surplus is taken to move as fast as at 0. */
  position(surplus: number): number {
    const { flow } = this.model;
    return (surplus > 0 ? flow.timeToReach(surplus) : surplus / flow.speed(0)) / this.step;
  }

  #addThresholds(): void {
    const { thresholds, beyond, rate, size } = this;
    const [early, late] = this.jumpWeights;
    for (let node = -1, j = 0; node < size; node++) {
      while (j < thresholds.length && thresholds[j] < node + 1) j++;
      this.ruinous[GHOSTS + node] = beyond[j];
      early[GHOSTS + node] = beyond[j] * earlierWeight(rate);
      late[GHOSTS + node] = beyond[j] * (-Math.expm1(-rate) - earlierWeight(rate));
    }
    this.model.probabilities.forEach((probability, j) => {
      const node = Math.floor(thresholds[j]);
      if (node > size) return;
      const [k, share] = [GHOSTS + node, thresholds[j] - node];
      early[k] += probability * share * earlierWeight(rate * share);
      late[k] += probability * (-Math.expm1(-rate * share) - share * earlierWeight(rate * share));
      this.crossing[k - 1] += probability;
      this.crossing[k] += probability;
      this.thresholdSag[k] += probability * share * (1 - share);
    });
  }

  /** Gives the highest ratio of the speed before a claim to that after it, or 1. */
  #measureStretch(levels: Float64Array): number {
    const { flow } = this.model;
    const { landings, firstLanding, stretch, stretchRange } = this;
    if (flow.isLinear && flow.interestForce === 0) return 1;
    const speeds = Array.from(levels.subarray(1), (to, k) => flow.speedRange(Math.max(0, levels[k]), Math.max(0, to)));
    let highest = 1;
    // The characteristics of a cell pass the three nodes from k up in one step.
    for (let k = GHOSTS; k + 2 < GHOSTS + this.size; k++) {
      const [slowest, fastest] = [Math.min(speeds[k][0], speeds[k + 1][0]), Math.max(speeds[k][1], speeds[k + 1][1])];
      for (let j = 0; firstLanding[k + 2] + j < firstLanding[k + 3]; j++) {
        const first = firstLanding[k] + j < firstLanding[k + 1] ? Math.floor(landings[firstLanding[k] + j]) : 0;
        const last = Math.floor(landings[firstLanding[k + 2] + j]);
        let [low, high] = [Infinity, 0];
        for (let cell = first; cell <= last; cell++) {
          low = Math.min(low, slowest / speeds[cell][1]);
          high = Math.max(high, fastest / speeds[cell][0]);
        }
        highest = Math.max(highest, high);
        for (let cell = Math.max(0, first - 1); cell <= last + 1; cell++) {
          stretch[cell] = Math.max(stretch[cell], high - 1, 1 - low);
          stretchRange[cell] = Math.max(stretchRange[cell], high - low);
        }
      }
    }
    return highest;
  }
}
