import { inverse, Matrix } from 'ml-matrix';
import type { PhaseTypeForm } from '../../distributions/distribution.js';
import { denseProduct } from '../../math/dense-product.js';
import { absorbingChain, dot, resolvent } from '../../math/matrix.js';

function ratesOf({ rates }: PhaseTypeForm): Matrix {
  return new Matrix(rates.map((row) => [...row]));
}

function exitRates({ rates }: PhaseTypeForm): Matrix {
  return Matrix.columnVector([...absorbingChain(rates).exits]);
}

/** The phase in which a claim first takes the surplus below its start: α (-T)⁻¹ over the premium per claim. */
export function poissonLadderPhases({ initial, rates }: PhaseTypeForm, premiumPerClaim: number): number[] | undefined {
  const meanReward = resolvent(absorbingChain(rates), 0);
  const onlyIn = (phase: number): number[] => initial.map((_, other) => Number(other === phase));
  return meanReward && initial.map((_, phase) => dot(initial, meanReward(onlyIn(phase))) / premiumPerClaim);
}

/**
 * The same for phase-type waits: β X, with X the least solution of the Riccati equation of the fluid queue that falls
 * during waits and rises during claims.
 */
export function renewalLadderPhases(claims: PhaseTypeForm, waits: PhaseTypeForm, premiumRate: number): number[] {
  const falling = ratesOf(waits).div(-premiumRate);
  const rising = ratesOf(claims).neg();
  const shift = Math.max(...falling.diag(), ...rising.diag());
  const [waitIdentity, claimIdentity] = [Matrix.eye(falling.rows), Matrix.eye(rising.rows)];
  const waitStart = Matrix.rowVector([...waits.initial]);
  // Dividing by the shift frees the matrices of the units of money and time.
  const toClaim = exitRates(waits)
    .mmul(Matrix.rowVector([...claims.initial]))
    .div(premiumRate * shift);
  const toWait = exitRates(claims).mmul(waitStart).div(shift);
  falling.div(shift).add(waitIdentity);
  rising.div(shift).add(claimIdentity);
  const [fallingInverse, risingInverse] = [inverse(falling), inverse(rising)];
  const w = inverse(Matrix.sub(falling, toClaim.mmul(risingInverse).mmul(toWait))).mul(2);
  const v = inverse(Matrix.sub(rising, toWait.mmul(fallingInverse).mmul(toClaim))).mul(2);
  const [e, f] = [Matrix.sub(claimIdentity, v), Matrix.sub(waitIdentity, w)];
  const [g, h] = [risingInverse.mmul(toWait).mmul(w), w.mmul(toClaim).mmul(risingInverse)];
  const least = byDoubling(flat(e), flat(f), flat(g), flat(h), waits.initial.length, claims.initial.length);
  const phases = denseProduct(flat(waitStart), least, waits.initial.length);
  return Array.from(phases, (value) => Math.max(0, value));
}

function flat(matrix: Matrix): Float64Array {
  return new Float64Array(matrix.to1DArray());
}

/**
 * The limit of H, which has m rows and n columns, in the doubling algorithm of Guo, Lin and Xu (2006). It needs few
 * steps even for a tiny loading.
 */
function byDoubling(
  e: Float64Array,
  f: Float64Array,
  g: Float64Array,
  h: Float64Array,
  m: number,
  n: number,
): Float64Array {
  for (let step = 0; step < 60; step++) {
    const inner = flat(inverse(Matrix.eye(m).sub(Matrix.from1DArray(m, m, denseProduct(h, g, n)))));
    const fInner = denseProduct(f, inner, m);
    // (I - GH)⁻¹ G = G (I - HG)⁻¹, so only the smaller inverse is needed.
    const egInner = denseProduct(denseProduct(e, g, n), inner, m);
    const he = denseProduct(h, e, n);
    const gain = denseProduct(fInner, he, m);
    add(g, denseProduct(egInner, f, m));
    add(h, gain);
    if (!(Math.max(...gain) > 1e-18 * Math.max(...h))) break;
    [e, f] = [add(denseProduct(e, e, n), denseProduct(egInner, he, m)), denseProduct(fInner, f, m)];
  }
  return h;
}

function add(sum: Float64Array, term: Float64Array): Float64Array {
  for (let i = 0; i < sum.length; i++) sum[i] += term[i];
  return sum;
}
