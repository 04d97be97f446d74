import type { WorkBudget } from '../../context.js';
import { type Distribution, isDiscrete } from '../../distributions/distribution.js';
import { expectation } from '../../distributions/expectation.js';
import { scaled } from '../../distributions/scaled.js';
import { logFactorial } from '../../math/gamma.js';
import { commonSpan } from '../../math/lattice.js';
import type { RiskModel } from '../../model/risk-model.js';
import type { ListedSteps } from './first-steps.js';
import { merged, type Point, pointsOf, totalMass } from './points.js';
import { type Amounts, likeliest } from './rounding.js';

/** Listing more differences of a claim and an income costs more than rounding the two apart loses. */
const MAX_LISTED = 50_000;
/** Each count of payments is a quadrature over the wait, and a term at every frequency. */
const MAX_PAYMENTS = 3000;
/** About the evaluations of one such quadrature, at their cost. */
const WORK_PER_COUNT = 2e5;
/** A count whose weight is below this changes no digit of the transform. */
const NEGLIGIBLE = 1e-18;

/** Replaces the transform of one gain, at `z[at]` and `z[at + 1]`, by that of all the gains in a step. */
export interface Compounding {
  /** The work of one call. */
  readonly cost: number;
  apply(z: Float64Array, at: number): void;
}

/** The losses of a model without interest or premium steps, as a random walk. A step is a claim less the gains before it. */
export interface Walk {
  readonly claims: Distribution;
  /** One payment, or the premium of one wait. */
  readonly gain: Distribution;
  /** Left out where a step has exactly one gain. */
  readonly compounding?: Compounding;
  /** The whole law of a step, where that is a short list. It then stands for the three above. */
  readonly listed?: readonly Point[];
  readonly amounts: Amounts;
  /** The largest atom of either law. */
  readonly scale: number;
  /** The span of which every amount is a multiple, if there is one. */
  readonly span?: number;
}

/** The premium that comes in during one wait. */
export function incomePerWait({ arrivals, premium }: RiskModel): Distribution {
  return scaled(arrivals.waiting, premium.meanRate);
}

/** Whether the claims have only atoms, and the payments or else the waits too. */
export function hasDiscreteSteps({ claims, arrivals, premium }: RiskModel): boolean {
  return isDiscrete(claims) && isDiscrete(premium.payments?.size ?? arrivals.waiting);
}

/** Poisson claims and payments are one Poisson stream. This is the loss at each of its events. */
export function lossesAtEvents({ claims, arrivals, premium }: RiskModel): Point[] {
  const { rate, size } = premium.payments as NonNullable<typeof premium.payments>;
  const events = arrivals.rate + rate;
  return [...pointsOf(size.atoms, -1, rate / events), ...pointsOf(claims.atoms, 1, arrivals.rate / events)];
}

/** Undefined if a wait may hold too many payments. `decay` is the adjustment coefficient. */
export function walkOf(model: RiskModel, decay: number, work: WorkBudget): Walk | undefined {
  const { claims, arrivals, premium } = model;
  const { payments } = premium;
  const gain = payments?.size ?? incomePerWait(model);
  const gainsPerClaim = payments ? payments.rate / arrivals.rate : 1;
  const [losses, gains] = [pointsOf(claims.atoms), pointsOf(gain.atoms, -1, gainsPerClaim)];
  const values = [...claims.atoms.values, ...gain.atoms.values];
  work.spend(200 * values.length);
  const isListed =
    hasDiscreteSteps(model) && (payments ? arrivals.isPoisson : losses.length * gains.length <= MAX_LISTED);
  const span = hasDiscreteSteps(model) ? commonSpan(values) : undefined;
  const listed = isListed ? (payments ? lossesAtEvents(model) : differences(losses, gains, span)) : undefined;
  const compounding = payments && !listed ? compoundingOf(model, decay, work) : undefined;
  if (payments && !listed && !compounding) return undefined;
  const spans = [claims, gain].flatMap(({ atoms }) => commonSpan(atoms.values) ?? []);
  const amounts = {
    losses: listed ?? [...losses, ...gains],
    spread: listed ? 0 : Math.max(0, 1 + gainsPerClaim - totalMass(losses) - totalMass(gains)),
    anchors: [...spans, ...(listed ? likeliest(listed) : [...likeliest(losses), ...likeliest(gains)])],
  };
  return { claims, gain, compounding, listed, amounts, span, scale: values.reduce((a, b) => Math.max(a, b), 0) };
}

export function listedSteps({ listed, scale }: Walk): ListedSteps | undefined {
  const from = (surplus: number): Point[] => (listed ?? []).map(({ at, mass }) => ({ at: surplus - at, mass }));
  return listed && { count: listed.length, scale, from };
}

/** A difference of close amounts has lost digits, so it is put back on their common span. */
function differences(losses: readonly Point[], gains: readonly Point[], span: number | undefined): Point[] {
  const snap = (loss: number): number => (span ? span * Math.round(loss / span) : loss);
  return merged(losses.flatMap((a) => gains.map((b) => ({ at: snap(a.at + b.at), mass: a.mass * b.mass }))));
}

/** The generating function of the number of payments in a wait: geometric under Poisson arrivals, else mixed Poisson. */
function compoundingOf({ arrivals, premium }: RiskModel, decay: number, work: WorkBudget): Compounding | undefined {
  const { rate, size } = premium.payments as NonNullable<typeof premium.payments>;
  if (arrivals.isPoisson) {
    const mean = rate / arrivals.rate;
    const apply = (z: Float64Array, at: number): void => {
      const [real, imaginary] = [1 + mean * (1 - z[at]), mean * z[at + 1]];
      z[at] = real / (real * real + imaginary * imaginary);
      z[at + 1] = imaginary / (real * real + imaginary * imaginary);
    };
    return { cost: 5, apply };
  }
  // The transform is taken at a tilt of about R / 2 or more, which shrinks each payment's weight by this factor or more.
  const discount = Math.exp(size.logMgf(-0.4 * decay));
  const chances: number[] = [];
  const most = Math.min(Math.log(NEGLIGIBLE) / Math.log(discount), rate * arrivals.waiting.tailQuantile(NEGLIGIBLE));
  // Given its mean m, a Poisson count exceeds m + 9 √m + 20 with a negligible chance.
  const count = Math.max(most, rate / arrivals.rate) + 9 * Math.sqrt(Math.max(most, rate / arrivals.rate)) + 20;
  const cost = count * (isDiscrete(arrivals.waiting) ? 50 * arrivals.waiting.atoms.values.length : WORK_PER_COUNT);
  if (!(count <= MAX_PAYMENTS && cost < work.remaining / 2)) return undefined;
  work.spend(cost);
  for (let n = 0; n < count; n++) {
    const logOrders = logFactorial(n);
    const poisson = (wait: number): number => Math.exp((n && n * Math.log(rate * wait)) - rate * wait - logOrders) || 0;
    chances.push(expectation(arrivals.waiting, poisson, { breaks: [n / rate] }));
  }
  const apply = (z: Float64Array, at: number): void => {
    const [x, y] = [z[at], z[at + 1]];
    let real = 0;
    let imaginary = 0;
    for (let n = chances.length - 1; n >= 0; n--) {
      const next = real * x - imaginary * y + chances[n];
      imaginary = real * y + imaginary * x;
      real = next;
    }
    [z[at], z[at + 1]] = [real, imaginary];
  };
  return { cost: 3 * chances.length, apply };
}
