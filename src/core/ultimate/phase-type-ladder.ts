import { inverse, Matrix, solve } from 'ml-matrix';
import type { PhaseTypeForm } from '../distributions/distribution.js';

export function ratesOf({ rates }: PhaseTypeForm): Matrix {
  return new Matrix(rates.map((row) => [...row]));
}

export function exitRates(form: PhaseTypeForm): Matrix {
  return Matrix.columnVector(form.rates.map((row) => Math.max(0, -row.reduce((sum, rate) => sum + rate, 0))));
}

/** The phase in which a claim first takes the surplus below its start: α (-T)⁻¹ over the premium per claim. */
export function poissonLadderPhases(claims: PhaseTypeForm, premiumPerClaim: number): number[] {
  const time = solve(ratesOf(claims).transpose().neg(), Matrix.columnVector([...claims.initial]));
  return time.to1DArray().map((value) => Math.max(0, value) / premiumPerClaim);
}

/**
 * The same for phase-type waits: β X, with X the least solution of the Riccati equation of the fluid queue that falls
 * during waits and rises during claims. The doubling algorithm (Guo, Lin and Xu 2006) needs few steps even for a tiny
 * loading.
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
  let [e, f] = [Matrix.sub(claimIdentity, v), Matrix.sub(waitIdentity, w)];
  const [g, h] = [risingInverse.mmul(toWait).mmul(w), w.mmul(toClaim).mmul(risingInverse)];
  for (let step = 0; step < 60; step++) {
    const inner = inverse(Matrix.sub(waitIdentity, h.mmul(g)));
    const fInner = f.mmul(inner);
    // (I - GH)⁻¹ G = G (I - HG)⁻¹, so only the smaller inverse is needed.
    const egInner = e.mmul(g).mmul(inner);
    const he = h.mmul(e);
    const gain = fInner.mmul(he);
    g.add(egInner.mmul(f));
    h.add(gain);
    if (!(gain.max() > 1e-18 * h.max())) break;
    [e, f] = [e.mmul(e).add(egInner.mmul(he)), fInner.mmul(f)];
  }
  return waitStart
    .mmul(h)
    .to1DArray()
    .map((value) => Math.max(0, value));
}
