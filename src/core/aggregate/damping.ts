// Lower limits on E(1 - cos ωY) over a band of frequencies, by which one claim Y damps the transform of the total.

import type { WorkBudget } from '../context.js';
import { nextPowerOfTwo } from '../math/fft.js';
import { transform } from './inversion.js';
import type { LineClaims } from './line-claims.js';
import { addAtom, FIRST_NODE } from './stencil.js';

/** Bounds the time of a scan to some tens of milliseconds. */
const MAX_SCAN_CELLS = 1 << 17;
/** Likewise for the cells over which discounting spreads all the atoms. */
const MAX_SCAN_SPREAD = 5e5;
/** The stencil's error at one radian for each step. */
const SCAN_ERROR = 1.5e-3;

/** The densest atoms with this share of the claims damp enough where some 100 claims are expected. */
const DENSE_SHARE = 0.3;
/** A scan of all claims with no more cells than this takes under a millisecond. */
const MAX_QUICK_CELLS = 2048;

/** E(1 - cos ωY) over the claims up to a size, at evenly spaced frequencies. */
interface Scan {
  readonly step: number;
  readonly masses: Float64Array;
  /** Less what may hide between two frequencies. */
  readonly dampings: Float64Array;
  readonly size: number;
}

const knownScans = new WeakMap<LineClaims, Map<string, Scan>>();

/** The claims that a scan covers. Leaving out the largest only lowers the damping, and keeps the transform short. */
const rangeOf = ({ law }: LineClaims): number => 1.01 * law.tailQuantile(0.1 * law.tail(0));

function remembered(claims: LineClaims, key: string, scan: () => Scan): Scan {
  const scans = knownScans.get(claims) ?? new Map<string, Scan>();
  knownScans.set(claims, scans);
  if (!scans.has(key)) scans.set(key, scan());
  return scans.get(key) as Scan;
}

/** Undefined where the claims are too large to scan that finely. */
function scanOf(claims: LineClaims, decay: number, frequency: number, work: WorkBudget): Scan | undefined {
  const range = rangeOf(claims);
  const cap = nextPowerOfTwo(Math.max(64, range * frequency));
  if (cap > MAX_SCAN_CELLS || claims.atoms.values.length * Math.min(1, decay) * cap > MAX_SCAN_SPREAD) return undefined;
  return remembered(claims, `${decay} ${cap}`, () => {
    const step = range / cap;
    // The cap lies beyond the stencils of the claims that count.
    const tails = claims.tails({ step, cap: cap + 16 }, decay, 'matched');
    const masses = new Float64Array(cap + 8 - FIRST_NODE);
    let [mass, second] = [0, 0];
    for (let i = 0; i < masses.length; i++) {
      const node = i + FIRST_NODE;
      if (node !== 0) masses[i] = (tails[i - 1] ?? 0) - (tails[i] ?? 0);
      mass += masses[i];
      second += masses[i] * node * node;
    }
    const size = Math.max(4096, 4 * cap);
    const spectrum = transform(masses, 0, size);
    const slack = (second * ((2 * Math.PI) / size) ** 2) / 8 + SCAN_ERROR * claims.law.tail(0);
    work.spend(60 * size);
    return { step, masses, size, dampings: upToOneRadian(size, (k) => mass - spectrum[2 * k] - slack) };
  });
}

function upToOneRadian(size: number, at: (k: number) => number): Float64Array {
  const values = new Float64Array(Math.ceil(size / (2 * Math.PI)) + 2);
  for (let k = 0; k < values.length; k++) values[k] = at(k);
  return values;
}

/** The first and last of the shortest run of atoms above 0 that holds DENSE_SHARE of the claims. */
function densestAtoms({ law, atoms: { values, probabilities } }: LineClaims): [number, number] | undefined {
  const wanted = DENSE_SHARE * law.tail(0);
  let best: [number, number] | undefined;
  for (let first = values[0] === 0 ? 1 : 0, last = first, mass = 0; last < values.length; last++) {
    mass += probabilities[last];
    while (first < last && mass - probabilities[first] >= wanted) mass -= probabilities[first++];
    if (mass >= wanted && (!best || values[last] - values[first] < values[best[1]] - values[best[0]]))
      best = [first, last];
  }
  return best;
}

/**
 * Atoms damp by at least their probability less the modulus of their transform. That does not depend on where they
 * lie, so the scan is only as long as they are wide.
 */
function scanOfRun(claims: LineClaims, [first, last]: [number, number], cells: number, work: WorkBudget): Scan {
  return remembered(claims, `run ${cells}`, () => {
    const { values, probabilities } = claims.atoms;
    const step = (values[last] - values[first]) / cells;
    const [masses, tails] = [0, 1].map(() => new Float64Array(cells + 2 - 2 * FIRST_NODE));
    let [mass, sum, second] = [0, 0, 0];
    for (let i = first; i <= last; i++) {
      const position = (values[i] - values[first]) / step;
      const cell = Math.floor(position);
      masses[cell - FIRST_NODE] += probabilities[i];
      addAtom(tails, cell, position - cell, probabilities[i]);
      mass += probabilities[i];
      sum += probabilities[i] * position;
      second += probabilities[i] * position * position;
    }
    for (let i = 0; i < masses.length; i++) masses[i] += (i > 0 ? tails[i - 1] : 0) - tails[i];
    const size = 2 * cells;
    const spectrum = transform(masses, 0, size);
    const slack = ((second - (sum * sum) / mass) * ((2 * Math.PI) / size) ** 2) / 8 + SCAN_ERROR * mass;
    const modulus = (k: number): number => Math.sqrt(spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2);
    work.spend(60 * size + 100 * (last - first));
    return { step, masses, size, dampings: upToOneRadian(size, (k) => mass - modulus(k) - slack) };
  });
}

/** The least damping between two frequencies. */
function leastIn({ step, masses, dampings, size }: Scan, from: number, to: number): number {
  const [start, end] = [from * step, to * step];
  // Up to half a turn of the largest claim, the damping rises.
  const rising = Math.PI / masses.length;
  const index = (angle: number): number => (angle * size) / (2 * Math.PI);
  let least = Infinity;
  if (start < rising) {
    least = masses.reduce((sum, mass, i) => sum + 2 * mass * Math.sin((start * (i + FIRST_NODE)) / 2) ** 2, 0);
  }
  for (let k = Math.floor(index(Math.max(start, rising))); end > rising && k <= Math.ceil(index(end)); k++) {
    least = Math.min(least, dampings[k] ?? 0);
  }
  return Math.max(0, least);
}

/** The least damping between two frequencies, or 0 where that is too dear to show. */
export function leastDamping(claims: LineClaims, decay: number, from: number, to: number, work: WorkBudget): number {
  const scan = scanOf(claims, decay, to, work);
  work.spend(scan?.size ?? 0);
  return scan ? leastIn(scan, from, to) : 0;
}

/** A lower limit on that, which takes the high frequencies from the densest atoms alone where that is far cheaper. */
export function quickDamping(claims: LineClaims, decay: number, from: number, to: number, work: WorkBudget): number {
  const allCells = rangeOf(claims) * to;
  const run = decay === 0 && allCells > MAX_QUICK_CELLS ? densestAtoms(claims) : undefined;
  const width = run ? claims.atoms.values[run[1]] - claims.atoms.values[run[0]] : 0;
  const cells = nextPowerOfTwo(Math.max(64, width * to));
  // Below two turns across the run, its atoms are too much in step.
  const middle = Math.max(from, (4 * Math.PI) / width);
  if (!run || middle >= to || cells > Math.min(allCells, MAX_SCAN_CELLS))
    return leastDamping(claims, decay, from, to, work);
  const high = leastIn(scanOfRun(claims, run, cells, work), middle, to);
  work.spend(cells + 5 * claims.atoms.values.length);
  return middle > from ? Math.min(high, leastDamping(claims, decay, from, middle, work)) : high;
}
