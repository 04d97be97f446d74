import { type CharacteristicGrid, earlierWeight, GHOSTS } from './grid.js';

/** One time level, by node. The corrections of a cell stand at its lower node. */
interface Level {
  readonly value: Float64Array;
  /** An upper bound on the mean of the continuous part after a claim. */
  readonly afterClaim: Float64Array;
  /** What the jump at 0 has bent the solution by between two characteristics. It moves and decays with them. */
  readonly bend: Float64Array;
  /** The correction for the curvature in time. */
  readonly inTime: Float64Array;
  /** The sum of the sizes of the kinks at a cell's two ends. */
  readonly kinks: Float64Array;
}

/**
 * A proved upper bound on `sign` · ψ, so that the two signs enclose ψ. Along a characteristic, in steps with a expected
 * claims each, ψ' = a (E ψ(u - X) - ψ), where ψ = 1 below 0. That operator is monotone, so any function that solves the
 * equation with a larger right side lies above ψ (a supersolution).
 *
 * ψ after a claim is split in two. Its jump at 0 is integrated exactly. The rest is continuous, and is replaced by a
 * bilinear function on each cell between two characteristics and two time levels. To keep that above it, claims land
 * on nodes that are raised by the most that the solution can rise above its chords nearby:
 *
 * - a quarter of each concave kink, since a claim moves the kinks in between the nodes;
 * - an eighth of the concave curvature in time;
 * - the kinks that the jump at 0 puts at each claim size, and on the characteristic through it at time 0;
 * - the slope times the amount by which interest and premium steps bend a cell on its way down.
 *
 * Each is of second order or confined to a few cells, so the two bounds close as the square of the step.
 */
export class Supersolution {
  #time = 0;
  #before: Level;
  #now: Level;
  readonly #raised: Float64Array;
  readonly #ofCell: Float64Array;
  readonly #ofNode: Float64Array;
  /** At each time, the height of the jump at 0, and its integral with the decay since. */
  readonly #jumps: number[];
  readonly #integrals: number[] = [0];

  constructor(
    private readonly grid: CharacteristicGrid,
    private readonly sign: 1 | -1,
  ) {
    const zeros = (): Float64Array => new Float64Array(grid.ruinous.length);
    const level = (): Level => ({
      value: zeros(),
      afterClaim: zeros(),
      bend: zeros(),
      inTime: zeros(),
      kinks: zeros(),
    });
    [this.#before, this.#now] = [level(), level()];
    this.#now.bend.set(grid.thresholdSag.map((sag) => grid.rate * sag));
    [this.#raised, this.#ofCell, this.#ofNode] = [zeros(), zeros(), zeros()];
    this.#jumps = [sign];
  }

  /** Takes one time step, for so many nodes from 0 up: at least one fewer than the step before. */
  advance(nodes: number): void {
    const { rate, landings, firstLanding, beyond, ruinous, crossing, thresholdSag, stretch, stretchRange, inflation } =
      this.grid;
    const { probabilities } = this.grid.model;
    const [earlyJump, lateJump] = this.grid.jumpWeights;
    const [old, next] = [this.#now, this.#before];
    const { value, afterClaim, bend, inTime, kinks } = next;
    const [oldValue, oldAfterClaim, oldBend, oldInTime, oldKinks] = [
      old.value,
      old.afterClaim,
      old.bend,
      old.inTime,
      old.kinks,
    ];
    const [raised, ofCell, ofNode] = [this.#raised, this.#ofCell, this.#ofNode];
    const [decay, struck, early] = [Math.exp(-rate), -Math.expm1(-rate), earlierWeight(rate)];
    const late = struck - early;

    // At a surplus of 0, every claim ruins.
    const atZero = decay * oldValue[GHOSTS + 1] + struck * this.sign;
    const [jumpBefore, jump] = [this.#jumps[this.#time], this.sign - atZero];
    const jumpChange = rate * (Math.abs(jump - jumpBefore) + rate * Math.max(Math.abs(jump), Math.abs(jumpBefore)));
    const fallAtThreshold = rate * Math.max(0, -jump, -jumpBefore);
    // The ghosts stand still where the solution would go on rising.
    const ghostError = Math.max(
      0,
      oldValue[GHOSTS] - oldValue[GHOSTS + 1],
      decay * oldValue[GHOSTS] + struck * this.sign - atZero,
    );
    value.fill(atZero, 0, GHOSTS + 1);
    afterClaim.fill(atZero, 0, GHOSTS + 1);
    raised.fill(atZero, 0, GHOSTS);

    // Each round finds node k, then the corrections of the cell that is two below, then the raised node three below.
    let [concaveBelow, concaveHere] = [0, 0];
    for (let k = GHOSTS - 1; k < GHOSTS + nodes; k++) {
      if (k > GHOSTS) {
        const first = firstLanding[k];
        const count = firstLanding[k + 1] - first;
        let mean = beyond[count] * atZero;
        for (let j = 0; j < count; j++) {
          const landing = landings[first + j];
          const node = landing | 0;
          mean += probabilities[j] * (raised[node] + (landing - node) * (raised[node + 1] - raised[node]));
        }
        afterClaim[k] = mean;
        value[k] =
          decay * oldValue[k + 1] +
          early * oldAfterClaim[k + 1] +
          late * mean +
          earlyJump[k] * jumpBefore +
          lateJump[k] * jump;
      }
      const cell = k - 2;
      const slope = value[cell + 1] - value[cell];
      const lowerKink = slope - (value[cell] - value[cell - 1]);
      const upperKink = value[k] - value[cell + 1] - slope;
      ofNode[cell + 1] = upperKink < 0 ? -upperKink / 4 : 0;
      const kinkSum = Math.abs(lowerKink) + Math.abs(upperKink);
      kinks[cell] = kinkSum;
      const slopeRange = Math.abs(slope - (oldValue[k] - oldValue[cell + 1])) + kinkSum + oldKinks[cell + 1];
      const bent = stretchRange[cell] * (Math.abs(slope) + slopeRange);
      let curvature = Math.max(concaveBelow, concaveHere) + (stretch[cell] * slopeRange) / 4 + bent / 2;
      curvature += crossing[cell] * (fallAtThreshold / 4 + jumpChange / 2) + (cell === GHOSTS - 1 ? ghostError / 4 : 0);
      // The level before was raised for its own step. What that lacks of this one's curvature, this level makes up.
      const lacking = curvature - oldInTime[cell + 1];
      inTime[cell] = lacking > 0 ? curvature + 3 * lacking : curvature;
      bend[cell] = decay * oldBend[cell + 1] + (crossing[cell] * jumpChange) / 8;
      ofCell[cell] = inTime[cell] + bend[cell] + thresholdSag[cell] * fallAtThreshold + bent / 4;

      const node = cell - 1;
      if (node > 1) {
        const byKinks = Math.max(ofNode[node - 1], ofNode[node], ofNode[cell]);
        const byCells = Math.max(ofCell[node - 2], ofCell[node - 1], ofCell[node], ofCell[cell]);
        raised[node] = value[node] + inflation * (byKinks + byCells);
      }
      // An eighth of -ψ'' at the start of the characteristic that ends at node k, where it is largest.
      const source = oldAfterClaim[k + 1] + ruinous[k] * jumpBefore;
      const sourceChange = afterClaim[k] + ruinous[k] * jump - source;
      concaveBelow = concaveHere;
      concaveHere = Math.max(0, (rate * (rate * (source - oldValue[k + 1]) - sourceChange)) / 8);
    }
    [this.#before, this.#now] = [old, next];
    this.#integrals.push(decay * this.#integrals[this.#time] + early * jumpBefore + late * jump);
    this.#jumps.push(jump);
    this.#time++;
  }

  /** The bound at a position, and at a time within the last step. */
  at(position: number, time: number): number {
    const { rate } = this.grid;
    const start = this.#time - 1;
    const share = time - start;
    const origin = position + share;
    const lower = Math.floor(origin);
    const early = earlierWeight(rate * share);
    const late = -Math.expm1(-rate * share) - early;
    // Without the part that the jump at 0 makes, the solution is linear between two characteristics.
    const [below, above] = [lower, lower + 1].map((node) => {
      const [from, to] = [this.#before.afterClaim[GHOSTS + node], this.#now.afterClaim[GHOSTS + node - 1]];
      const initial = this.#before.value[GHOSTS + node] - this.#ofJump(node, start);
      return Math.exp(-rate * share) * initial + early * from + late * (from + share * (to - from));
    });
    return below + (origin - lower) * (above - below) + this.#ofJump(position, time);
  }

  /** The part of the solution that the jump at 0 makes: each size adds to it from when it becomes ruinous. */
  #ofJump(position: number, time: number): number {
    const { thresholds, rate, model } = this.grid;
    const total = this.#integral(time);
    let sum = 0;
    for (let j = thresholds.length - 1; j >= 0 && thresholds[j] > position; j--) {
      const since = thresholds[j] - position;
      sum +=
        model.probabilities[j] *
        (since < time ? total - Math.exp(-rate * since) * this.#integral(time - since) : total);
    }
    return sum;
  }

  #integral(time: number): number {
    const start = Math.min(Math.floor(time), this.#time - 1);
    const [share, from, to] = [time - start, this.#jumps[start], this.#jumps[start + 1]];
    const z = this.grid.rate * share;
    const early = earlierWeight(z);
    return (
      Math.exp(-z) * this.#integrals[start] + early * from + (-Math.expm1(-z) - early) * (from + share * (to - from))
    );
  }
}
