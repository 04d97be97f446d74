import { AliasTable } from '../../math/alias-table.js';
import { countAtMost, sortedDistinct } from '../../math/numbers.js';
import type { Random } from '../../math/random.js';
import { CubicTable } from './cubic-table.js';
import type { Run } from './run.js';
import { signedChance, type UnitClaims } from './unit-claims.js';

/** Below this, doubles lose their relative accuracy. */
const MIN_TAIL = 1e-299;
/** Only the largest atoms, which a tilt favours, get cells of their own. Each cell is a term in every transform. */
const MAX_ATOMS = 100;
/** The lowest cell is split at this ratio, for tilts towards small claims. The limit reaches a chance of 1e-140. */
const MAX_DEEP_CELLS = 200;
const DEEP_RATIO = 0.2;
const GAUSS_OFFSET = 0.5 / Math.sqrt(3);

/**
 * The claims cut into narrow cells, each with one rough size, which is at most a cap. Importance sampling tilts the
 * rough size, never the true one. So every normalising constant is a finite sum, a heavy tail can be tilted too, and a
 * claim within its cell keeps its true law: the cells affect the variance, and never the mean.
 */
export class Cells {
  /** Rising. */
  readonly roughSizes: Float64Array;
  readonly masses: Float64Array;
  readonly logMasses: Float64Array;
  /** The `signedChance` at the upper end of each cell. */
  private readonly starts: Float64Array;
  private readonly logMgfs: readonly [CubicTable, CubicTable];

  constructor(
    readonly claims: UnitClaims,
    readonly cap: number,
  ) {
    const edges = tailEdges(claims, cap);
    const [roughSizes, tails]: number[][] = [[], []];
    for (let i = edges.length - 1; i > 0; i--) {
      const at = (share: number): number => claims.sizeAt(edges[i - 1] + share * (edges[i] - edges[i - 1]));
      const size = Math.min(cap, (at(0.5 - GAUSS_OFFSET) + at(0.5 + GAUSS_OFFSET)) / 2);
      if (size <= roughSizes[roughSizes.length - 1]) tails.pop();
      else roughSizes.push(size);
      tails.push(edges[i - 1]);
    }
    const masses = tails.map((tail, cell) => (cell > 0 ? tails[cell - 1] : 1) - tail);
    const starts = tails.map(signedChance);
    for (let splits = 0; splits < MAX_DEEP_CELLS && isFarAboveLeast(claims, masses[0]); splits++) {
      const lower = masses[0] * DEEP_RATIO;
      roughSizes.splice(
        0,
        1,
        ...[lower / 2, (lower + masses[0]) / 2].map((p) => Math.min(cap, claims.sizeAtSigned(-p))),
      );
      masses.splice(0, 1, lower, masses[0] - lower);
      starts.unshift(-lower);
    }
    this.roughSizes = Float64Array.from(roughSizes);
    this.starts = Float64Array.from(starts);
    this.masses = Float64Array.from(masses);
    this.logMasses = this.masses.map(Math.log);
    const table = (sign: number): CubicTable =>
      new CubicTable((s) => this.logMgf(sign * s), { absoluteError: 0, relativeError: 1e-3 });
    this.logMgfs = [table(-1), table(1)];
  }

  /** A true claim from one cell. */
  drawSize(cell: number, random: Random): number {
    return this.claims.sizeAtSigned(this.starts[cell] + this.masses[cell] * random.uniform());
  }

  /** Gives a run true and rough sizes from these cells, the first being at `from`. */
  drawSizes(run: Run, cells: Int32Array, from: number, random: Random): void {
    const { sizes, roughSizes, length } = run;
    for (let i = 0; i < length; i++) {
      const cell = cells[from + i];
      roughSizes[i] = this.roughSizes[cell];
      sizes[i] = this.starts[cell] + this.masses[cell] * random.uniform();
    }
    this.claims.toSizes(run);
  }

  /** log E exp(s · rough size). */
  logMgf(s: number): number {
    const { roughSizes, masses, logMasses } = this;
    let [top, sum] = [-Infinity, 0];
    if (Math.abs(s) * roughSizes[roughSizes.length - 1] < 1) {
      for (let i = 0; i < masses.length; i++) sum += masses[i] * Math.expm1(s * roughSizes[i]);
      return Math.log1p(sum);
    }
    for (let i = 0; i < masses.length; i++) top = Math.max(top, logMasses[i] + s * roughSizes[i]);
    for (let i = 0; i < masses.length; i++) sum += Math.exp(logMasses[i] + s * roughSizes[i] - top);
    return top + Math.log(sum);
  }

  /** `logMgf` to three digits or more, for planning. */
  quickLogMgf(s: number): number {
    return s === 0 ? 0 : this.logMgfs[s > 0 ? 1 : 0].at(Math.abs(s));
  }

  tilted(s: number): TiltedCells {
    const logMgf = this.logMgf(s);
    const chances = this.logMasses.map((log, cell) => Math.exp(log + s * this.roughSizes[cell] - logMgf));
    return { tilt: s, logMgf, mgf: Math.exp(logMgf), cells: new AliasTable(chances) };
  }
}

export interface TiltedCells {
  readonly tilt: number;
  readonly logMgf: number;
  readonly mgf: number;
  readonly cells: AliasTable;
}

/** Whether the lowest cell, with this tiny mass, hides much smaller claims. A narrow law is ruined after a run of those. */
function isFarAboveLeast(claims: UnitClaims, mass: number): boolean {
  const least = claims.law.min / claims.law.mean;
  return mass < 1e-11 && claims.sizeAtSigned(-mass) > least + 0.05 * (1 - least);
}

/** Tail probabilities, rising from 0 to 1, whose cells are narrow in probability and in size. */
function tailEdges(claims: UnitClaims, cap: number): number[] {
  const { law } = claims;
  const top = Math.min(cap, claims.max * (1 - 1e-9));
  const edges = [0, 1];
  for (let depth = Math.LN2; depth < 28; depth += depth < 4 ? 0.125 : 0.5) edges.push(-Math.expm1(-depth));
  for (let depth = Math.LN2; ; depth += depth < 8 ? 0.125 : depth < 40 ? 0.25 : 1) {
    const tail = Math.exp(-depth);
    if (tail < MIN_TAIL) break;
    edges.push(tail);
    if (claims.sizeAt(tail) >= top) break;
  }
  for (let size = top, step = 0; size > 0.02; step++, size /= step < 60 ? 1.04 : 1.25)
    edges.push(claims.exactTail(size));
  const { values } = law.atoms;
  const end = countAtMost(values, cap * law.mean);
  for (const value of [...values.subarray(0, 1), ...values.subarray(Math.max(0, end - MAX_ATOMS), end)]) {
    edges.push(law.tail(value));
  }
  return sortedDistinct(edges.filter((tail) => tail === 0 || (tail >= MIN_TAIL && tail <= 1)));
}
