import type { Random } from '../math/random.js';
import type { Distribution, Sampler } from './distribution.js';

type Law = Pick<Distribution, 'density' | 'cdf' | 'tail' | 'quantile' | 'tailQuantile'>;
/** A sampler, with its strips if it has any. */
type StripSampler = Sampler & { readonly strips?: Strips };

// One random word picks a slot by its low bits, and a place within the slot by the rest.
const SLOT_BITS = 10;
const SLOTS = 2 ** SLOT_BITS;
const PLACES = 2 ** (32 - SLOT_BITS);
/** For each slot: how many of its places lie surely below the density, the first of them, and their spacing. */
const [SURE_PLACES, FIRST, SPACING, FIELDS] = [0, 1, 2, 3];
/** The most probability that is left outside the strips, at either end. */
const END_MASS = 1 / (16 * SLOTS);
/** The areas of all slots together to try. A law that needs more is drawn as fast in another way. */
const TOTAL_AREAS = [1.008, 1.016, 1.032];
/** Rounding would change the area of a strip that is narrower than this, relative to its position. */
const NARROWEST = 1e-7;
/** Keeps the density far from underflow. */
const WIDEST = 1e280;

/** How many draws are made at once. */
export const BATCH = 256;
const WORDS = new Int32Array(BATCH);
const UNSURE = new Int32Array(BATCH);

/**
 * Draws from a law whose density has one peak, by rejection from upright strips of equal area. About 99
 * draws in 100 fall below the lower end of their strip, and take one random word and no function. Those lie on a grid
 * with 2^-32 of probability to a point; the ends of the law are drawn by inversion, with all their digits.
 */
class Strips {
  private readonly table = new Float64Array(FIELDS * SLOTS);
  private readonly massBelow: number;
  private readonly massAbove: number;

  /** `edges` rise. The slot after the last strip holds both ends of the law, and any later ones hold nothing. */
  constructor(
    private readonly law: Law,
    private readonly area: number,
    private readonly edges: Float64Array,
    floors: readonly number[],
  ) {
    this.massBelow = law.cdf(edges[0]);
    this.massAbove = law.tail(edges[floors.length]);
    for (let slot = 0; slot < floors.length; slot++) {
      const width = edges[slot + 1] - edges[slot];
      const sureShare = Math.min(1, (floors[slot] * width) / area);
      // Steep strips lie far out, where the grid would be coarse beside the probability that is left.
      if (sureShare < 0.5) continue;
      const surePlaces = Math.floor(sureShare * PLACES);
      this.table[FIELDS * slot + SURE_PLACES] = surePlaces;
      this.table[FIELDS * slot + FIRST] = edges[slot] + width / surePlaces / 2;
      this.table[FIELDS * slot + SPACING] = width / surePlaces;
    }
  }

  draw(random: Random): number {
    const { table } = this;
    const word = random.word();
    const slot = word & (SLOTS - 1);
    const place = word >>> SLOT_BITS;
    const row = FIELDS * slot;
    if (place < table[row + SURE_PLACES]) return table[row + FIRST] + place * table[row + SPACING];
    // Without the plus, V8 would put the result of either branch on the heap.
    return +this.drawUnsure(slot, random);
  }

  /** Fills `BATCH` places. */
  fill(random: Random, draws: Float64Array): void {
    random.fill(WORDS);
    const unsure = this.fillSure(draws);
    for (let k = 0; k < unsure; k++) draws[UNSURE[k]] = this.drawUnsure(WORDS[UNSURE[k]] & (SLOTS - 1), random);
  }

  /** Lists the draws that it leaves open in `UNSURE`, and counts them. It calls nothing, which keeps its loop tight. */
  private fillSure(draws: Float64Array): number {
    const { table } = this;
    let unsure = 0;
    for (let i = 0; i < WORDS.length; i++) {
      const word = WORDS[i];
      const row = FIELDS * (word & (SLOTS - 1));
      const place = word >>> SLOT_BITS;
      if (place < table[row + SURE_PLACES]) draws[i] = table[row + FIRST] + place * table[row + SPACING];
      else UNSURE[unsure++] = i;
    }
    return unsure;
  }

  private drawUnsure(slot: number, random: Random): number {
    const { law, area, edges, massBelow, massAbove } = this;
    if (slot < edges.length - 1) {
      const width = edges[slot + 1] - edges[slot];
      const x = edges[slot] + width * random.uniform();
      const sureShare = this.table[FIELDS * slot + SURE_PLACES] / PLACES;
      if ((sureShare + (1 - sureShare) * random.uniform()) * area < width * law.density(x)) return x;
    } else if (slot === edges.length - 1) {
      const mass = area * random.uniform();
      // Unlike a uniform, this share has no least value, so the tail is not cut off anywhere.
      const share = Math.exp(-random.exponential());
      if (mass < massAbove) return law.tailQuantile(massAbove * share);
      if (mass < massAbove + massBelow) return law.quantile(massBelow * share);
    }
    return this.draw(random);
  }
}

/** A sampler for a density that rises up to `mode` and falls after it, unless it is too steep or narrow for strips. */
export function stripSampler(law: Law, mode: number): StripSampler | undefined {
  const [low, high] = [law.quantile(END_MASS), law.tailQuantile(END_MASS)];
  if (!(low < high)) return undefined;
  const peak = Math.max(low, Math.min(high, mode));
  for (const totalArea of TOTAL_AREAS) {
    const area = totalArea / SLOTS;
    const left = descend(law, area, peak, low, SLOTS - 1);
    const right = left && descend(law, area, peak, high, SLOTS - 1 - left.edges.length);
    if (!left || !right) continue;
    const edges = Float64Array.from([...left.edges.reverse(), peak, ...right.edges]);
    const strips = new Strips(law, area, edges, [...left.floors.reverse(), ...right.floors]);
    return Object.assign((random: Random): number => strips.draw(random), { strips });
  }
  return undefined;
}

/** At most `most` strips from the peak until `end` is passed: the far edge of each, and the density there. */
function descend(
  law: Law,
  area: number,
  peak: number,
  end: number,
  most: number,
): { edges: number[]; floors: number[] } | undefined {
  const [edges, floors]: number[][] = [[], []];
  const direction = Math.sign(end - peak);
  for (let x = peak, height = law.density(peak); direction > 0 ? x < end : x > end; ) {
    const width = area / height;
    if (edges.length === most || !(width > NARROWEST * x && width < WIDEST)) return undefined;
    x += direction * width;
    height = law.density(x);
    edges.push(x);
    floors.push(height);
  }
  return { edges, floors };
}

/**
 * The same draws from a function whose code all laws share. V8 inlines a call only while it has met one function
 * there, so a loop over these stays fast in a thread that has simulated many kinds of law.
 */
export function inlinable(draw: StripSampler): StripSampler {
  const { strips } = draw;
  return Object.assign((random: Random): number => (strips ? strips.draw(random) : +draw(random)), { strips });
}

/** Fills `BATCH` places with draws. */
export function drawBatch(draw: StripSampler, random: Random, draws: Float64Array): void {
  if (draw.strips) draw.strips.fill(random, draws);
  else for (let i = 0; i < BATCH; i++) draws[i] = draw(random);
}
