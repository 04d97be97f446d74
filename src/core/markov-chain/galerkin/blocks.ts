// A block takes the Legendre coefficients of a function on one element to those of its image on another, exactly.
// Entry (a, b) is at a × MODES + b.
import type { Element } from '../../fem/mesh.js';
import { addLegendre } from '../../math/legendre.js';
import { gaussLegendre } from '../../math/quadrature.js';
import { MODES, MOMENTS, weightsWithMoments } from './legendre.js';
import type { Measure } from './measure.js';

const SIZE = MODES * MODES;
const { nodes: NODES, weights: WEIGHTS } = gaussLegendre(MODES);
const [left, right, moments] = [new Float64Array(MODES), new Float64Array(MODES), new Float64Array(MOMENTS)];
const [corner, restriction] = [new Float64Array(SIZE), new Float64Array(SIZE)];

const sign = (power: number): number => 1 - 2 * (power & 1);

function addOuterProduct(block: Float64Array): void {
  for (let a = 0; a < MODES; a++) for (let b = 0; b < MODES; b++) block[a * MODES + b] += left[a] * right[b];
}

/** Adds `weight` times the mean of Pₐ(p + q s) P_b(v + w s) over s in [0, 1]. */
function addOverlap(block: Float64Array, weight: number, p: number, q: number, v: number, w: number): void {
  for (let i = 0; i < MODES; i++) {
    addLegendre(p + q * NODES[i], weight * WEIGHTS[i], MODES, left.fill(0), 0);
    addLegendre(v + w * NODES[i], 1, MODES, right.fill(0), 0);
    addOuterProduct(block);
  }
}

/** The overlap of two unit elements as one slides in from the left by τ, as a Legendre series in τ. */
const SLIDING_OVERLAP = ((): Float64Array => {
  const series = new Float64Array(SIZE * MOMENTS);
  const { nodes, weights } = gaussLegendre(MOMENTS);
  nodes.forEach((slide, i) => {
    addOverlap(corner.fill(0), slide, 0, slide, 1 - slide, slide);
    for (let entry = 0; entry < SIZE; entry++) {
      addLegendre(slide, weights[i] * corner[entry], MOMENTS, series, entry * MOMENTS);
    }
  });
  return series.map((value, index) => value * (2 * (index % MOMENTS) + 1));
})();

/** Adds the shifts at which the elements overlap in part. `restriction` narrows the wider one to the other's width. */
function addCorner(block: Float64Array, outIsWider: boolean, mirrored: boolean): void {
  if (mirrored) for (let k = 1; k < MOMENTS; k += 2) moments[k] = -moments[k];
  for (let a = 0; a < MODES; a++) {
    for (let b = 0; b <= a; b++) {
      let sum = 0;
      for (let k = 0, at = (a * MODES + b) * MOMENTS; k <= a + b + 1; k++) sum += SLIDING_OVERLAP[at + k] * moments[k];
      corner[a * MODES + b] = sum;
      corner[b * MODES + a] = sign(a + b) * sum;
    }
  }
  for (let wide = 0; wide < MODES; wide++) {
    for (let narrow = 0; narrow < MODES; narrow++) {
      let sum = 0;
      for (let c = 0; c <= wide; c++) sum += restriction[wide * MODES + c] * corner[c * MODES + narrow];
      const entry = outIsWider ? wide * MODES + narrow : narrow * MODES + wide;
      block[entry] += mirrored === outIsWider ? sign(wide + narrow) * sum : sum;
    }
  }
}

/** Adds the shifts at which the narrower element lies inside the wider one. */
function addMiddle(block: Float64Array, outIsWider: boolean, ratio: number): void {
  const weights = weightsWithMoments(moments, MODES);
  const [wide, narrow] = outIsWider ? [left, right] : [right, left];
  for (let i = 0; i < MODES; i++) {
    wide.fill(0);
    for (let j = 0; j < MODES; j++) {
      addLegendre(ratio * NODES[i] + (1 - ratio) * (outIsWider ? NODES[j] : 1 - NODES[j]), weights[j], MODES, wide, 0);
    }
    addLegendre(NODES[i], WEIGHTS[i], MODES, narrow.fill(0), 0);
    addOuterProduct(block);
  }
}

function normalized(block: Float64Array, factor: number): Float64Array {
  for (let a = 0; a < MODES; a++) for (let b = 0; b < MODES; b++) block[a * MODES + b] *= (2 * a + 1) * factor;
  return block;
}

/** The block of f ↦ E f(x - Y), where Y has the measure. Undefined if it is zero. */
export function subtractionBlock(measure: Measure, out: Element, source: Element): Float64Array | undefined {
  const [atStarts, atEnds] = [out.from - source.from, out.to - source.to];
  const cuts = [out.from - source.to, Math.min(atStarts, atEnds), Math.max(atStarts, atEnds), out.to - source.from];
  const [outWidth, sourceWidth] = [out.to - out.from, source.to - source.from];
  const outIsWider = outWidth >= sourceWidth;
  const ratio = Math.min(outWidth, sourceWidth) / Math.max(outWidth, sourceWidth);
  let block: Float64Array | undefined;
  for (let part = 0; part < 3; part++) {
    if (!measure.addMoments(cuts[part], cuts[part + 1], part === 1 ? MODES : MOMENTS, moments.fill(0))) continue;
    if (!block) {
      block = new Float64Array(SIZE);
      addOverlap(restriction.fill(0), 1, 0, ratio, 0, 1);
      for (let entry = 0; entry < SIZE; entry++) restriction[entry] *= 2 * (entry % MODES) + 1;
    }
    if (part === 1) addMiddle(block, outIsWider, ratio);
    else addCorner(block, outIsWider, part === 2);
  }
  return block && normalized(block, outIsWider ? ratio : 1);
}

/** The block of f ↦ E f(x + X): a subtraction, seen in a mirror. */
export function additionBlock(measure: Measure, out: Element, source: Element): Float64Array | undefined {
  const mirror = ({ from, to }: Element): Element => ({ from: -to, to: -from });
  return subtractionBlock(measure, mirror(out), mirror(source))?.map(
    (value, entry) => value * sign(Math.floor(entry / MODES) + (entry % MODES)),
  );
}

/** The block of f ↦ f(growth × x). */
export function growthBlock(growth: number, out: Element, source: Element): Float64Array | undefined {
  const from = Math.max(out.from, source.from / growth);
  const length = Math.min(out.to, source.to / growth) - from;
  if (!(length > 0)) return undefined;
  const [outWidth, sourceWidth] = [out.to - out.from, source.to - source.from];
  const block = new Float64Array(SIZE);
  const start = Math.max(0, from * growth - source.from) / sourceWidth;
  addOverlap(block, 1, (from - out.from) / outWidth, length / outWidth, start, (length * growth) / sourceWidth);
  return normalized(block, length / outWidth);
}

/** The Legendre coefficients of P(Y > x) on the element, given its value at the element's end. */
export function tailCoefficients(measure: Measure, element: Element, tailAtEnd: number): Float64Array {
  measure.addMoments(element.from, element.to, MODES + 1, moments.fill(0));
  // The integral of Pₐ is (Pₐ₊₁ - Pₐ₋₁) / (4a + 2).
  return Float64Array.from({ length: MODES }, (_, a) =>
    a === 0 ? tailAtEnd + (moments[0] + moments[1]) / 2 : (moments[a + 1] - moments[a - 1]) / 2,
  );
}
