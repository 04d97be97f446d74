import { logFactorial, stirlingError } from './gamma.js';
import { log1pMinusX, logQuotient } from './logarithms.js';
import { LOG_SQRT_TWO_PI, millsRatio } from './normal.js';

const LARGE_SHAPE = 20;
const TEMME_TERMS = 30;

/** The Taylor coefficients of η / μ in η, where η²/2 = μ - log(1 + μ). */
function temmeSeries(): Float64Array {
  const mu = new Float64Array(TEMME_TERMS + 2);
  mu[1] = 1;
  for (let n = 2; n < mu.length; n++) {
    mu[n] = mu[n - 1] / (n + 1);
    for (let i = 2; i < n; i++) mu[n] -= (mu[i] * mu[n + 1 - i]) / 2;
  }
  const series = new Float64Array(TEMME_TERMS + 1);
  series[0] = 1;
  for (let n = 1; n < series.length; n++) for (let i = 1; i <= n; i++) series[n] -= mu[i + 1] * series[n - i];
  return series;
}

const TEMME_SERIES = temmeSeries();

/**
 * The regularised incomplete gamma functions P and Q of one shape a. The smaller of the two is computed as a multiple
 * of the term xᵃ exp(-x) / Γ(a + 1): by a series below `split`, by a continued fraction above it, and near the mean
 * of a large shape, where both are slow, by Temme's expansion in the form of Gil, Segura and Temme (2012).
 */
export class IncompleteGamma {
  readonly split: number;
  private readonly logNorm: number;
  private readonly temme = new Float64Array(TEMME_TERMS + 2);

  constructor(readonly shape: number) {
    this.split = shape < 1 ? 2 : shape < LARGE_SHAPE ? shape + 2 : shape;
    if (shape < LARGE_SHAPE) {
      this.logNorm = logFactorial(shape);
      return;
    }
    this.logNorm = LOG_SQRT_TWO_PI + Math.log(shape) / 2 + stirlingError(shape);
    for (let n = TEMME_TERMS; n >= 1; n--) this.temme[n - 1] = TEMME_SERIES[n] + ((n + 1) * this.temme[n + 1]) / shape;
  }

  /** The logarithm of xᵃ exp(-x) / Γ(a + 1). */
  logTerm(x: number): number {
    if (x === Infinity) return -Infinity;
    const a = this.shape;
    return (a < LARGE_SHAPE ? a * Math.log(x) - x : -this.deviance(x)) - this.logNorm;
  }

  /** P(a, x). */
  lower(x: number): number {
    if (x > this.split) return 1 - this.upper(x);
    return Math.min(1, Math.exp(this.logTerm(x)) * this.lowerRatio(x));
  }

  /** Q(a, x). */
  upper(x: number): number {
    if (x > this.split) return Math.exp(this.logTerm(x)) * this.upperRatio(x);
    return this.shape < 1 ? this.upperOfSmallShape(x) : 1 - this.lower(x);
  }

  logUpper(x: number): number {
    if (x > this.split) return this.logTerm(x) + Math.log(this.upperRatio(x));
    const lower = this.lower(x);
    return lower < 0.5 ? Math.log1p(-lower) : Math.log(this.upper(x));
  }

  /** The integral of Q(a, ·) from x on. */
  upperIntegral(x: number): number {
    if (x === Infinity) return 0;
    const a = this.shape;
    const term = Math.exp(this.logTerm(x));
    if (x <= this.split || this.isCentral(x)) return (a - x) * this.upper(x) + a * term;
    const meanExcess = this.meanExcess(x);
    return (term * a * meanExcess) / (x - a + meanExcess);
  }

  /** P over the term, for x up to `split`. */
  lowerRatio(x: number): number {
    const a = this.shape;
    if (a >= LARGE_SHAPE && x > 0.31 * a) return this.temmeRatio(x, -1);
    let sum = 1;
    for (let n = 1, term = 1; term > 1e-17 * sum; n++) {
      term *= x / (a + n);
      sum += term;
    }
    return sum;
  }

  /** Q over the term, for x from `split` on. */
  upperRatio(x: number): number {
    if (x === Infinity) return 0;
    return this.isCentral(x) ? this.temmeRatio(x, 1) : this.shape / (x - this.shape + this.meanExcess(x));
  }

  /** x - a - a log(x / a). */
  private deviance(x: number): number {
    const a = this.shape;
    return x < a / 2 ? x - a - a * logQuotient(x, a) : -a * log1pMinusX((x - a) / a);
  }

  private isCentral(x: number): boolean {
    return this.shape >= LARGE_SHAPE && x < this.shape + 5 * Math.sqrt(this.shape);
  }

  private temmeRatio(x: number, side: 1 | -1): number {
    const z = Math.sqrt(2 * this.deviance(x));
    const eta = (side * z) / Math.sqrt(this.shape);
    let correction = 0;
    for (let n = TEMME_TERMS - 1; n >= 0; n--) correction = correction * eta + this.temme[n];
    return millsRatio(z) * Math.exp(this.logNorm - LOG_SQRT_TWO_PI) + side * correction;
  }

  /** E(X - x | X > x) for a gamma X, from Legendre's continued fraction without its first level (Lentz's method). */
  private meanExcess(x: number): number {
    const a = this.shape;
    let denominator = x - a + 3;
    let fraction = denominator;
    let c = denominator;
    let d = 0;
    for (let n = 2; n < 500; n++) {
      const numerator = n * (a - n);
      denominator += 2;
      d = 1 / (denominator + numerator * d);
      c = denominator + numerator / c;
      fraction *= c * d;
      if (Math.abs(c * d - 1) < 3e-16) break;
    }
    return 1 + (a - 1) / fraction;
  }

  /** P is near 1 for a small shape even at a small x, so its series is taken from 1 term by term. */
  private upperOfSmallShape(x: number): number {
    const a = this.shape;
    const powerLessOne = Math.expm1(a * Math.log(x) - this.logNorm);
    let sum = 0;
    for (let n = 1, term = x; Math.abs(term) > 1e-17 * sum; n++, term *= -x / n) sum += term / (a + n);
    return (1 + powerLessOne) * a * sum - powerLessOne;
  }
}
