import type { DistributionSpec } from '../../../schemas/distribution.js';
import { ModelError } from '../model-error.js';
import { checkOrder, checkRange, checkWeights, SCALE_RANGE } from './checks.js';
import { createFamily } from './create-family.js';
import { createMatched } from './create-matched.js';
import { createPhaseType } from './create-phase-type.js';
import { Discrete } from './discrete.js';
import type { Distribution } from './distribution.js';
import { mixtureOf, type Part, part } from './mixture.js';
import { AMOUNT_ROUNDING, PiecewiseLinear } from './piecewise-linear.js';
import { type Range, restrict } from './restrict.js';
import { transformed } from './transformed.js';

/** The most that one distribution may hold, its nested ones included. */
const LIMITS = { components: 1000, phases: 100, values: 5_000_000 };
const MAX_DEPTH = 16;
/** A conditioned law loses digits in proportion to the logarithm of its range's probability. This is 1e-1000. */
const MIN_LOG_PROBABILITY = -1000 * Math.LN10;
/** Moved by more than this many times its size, a law keeps fewer than four digits. */
const MAX_SHIFT = 1e12;

type Spec<Type> = Extract<DistributionSpec, { type: Type }>;

/**
 * The law that a well-formed spec describes. Throws a `ModelError` if it makes no sense or passes a limit.
 * @param pointer Where the spec stands in the request, such as `/model/claims`.
 */
export function createDistribution(spec: DistributionSpec, pointer: string): Distribution {
  return new Builder().build(spec, pointer, 0);
}

/** Builds one distribution, and counts what it holds against the limits. */
class Builder {
  private readonly used = { components: 0, phases: 0, values: 0 };

  build(spec: DistributionSpec, pointer: string, depth: number): Distribution {
    if (depth > MAX_DEPTH) {
      throw new ModelError(
        pointer,
        `Distributions may be nested at most ${MAX_DEPTH} deep. A mixture of mixtures can be written as one.`,
        'limit-exceeded',
      );
    }
    switch (spec.type) {
      case 'constant':
        return new Discrete([spec.value && checkRange(spec.value, `${pointer}/value`, SCALE_RANGE)]);
      case 'empirical':
        return this.empirical(spec, pointer);
      case 'phase-type':
        this.count('phases', spec.initial.length, `${pointer}/initial`);
        return createPhaseType(spec, pointer);
      case 'mixture':
        return this.mixture(spec, pointer, depth + 1);
      case 'spliced':
        return this.spliced(spec, pointer, depth + 1);
      case 'truncated':
        return this.truncated(spec, pointer, depth + 1);
      case 'matched':
        return createMatched(spec, pointer);
      case 'scaled':
        return this.scaled(spec, pointer, depth + 1);
      case 'layer':
        return this.layer(spec, pointer, depth + 1);
      default:
        return createFamily(spec, pointer);
    }
  }

  private count(kind: keyof typeof LIMITS, amount: number, pointer: string): void {
    this.used[kind] += amount;
    if (this.used[kind] <= LIMITS[kind]) return;
    throw new ModelError(
      pointer,
      `This brings the distribution to ${this.used[kind]} ${kind}, and it may have at most ${LIMITS[kind]} in all.`,
      'limit-exceeded',
    );
  }

  private empirical({ values, weights }: Spec<'empirical'>, pointer: string): Distribution {
    this.count('values', values.length, `${pointer}/values`);
    if (weights && weights.length !== values.length) {
      throw new ModelError(
        `${pointer}/weights`,
        `There are ${values.length} values and ${weights.length} weights. Give one weight for each value, or none.`,
      );
    }
    if (weights) checkWeights(weights, `${pointer}/weights`);
    const law = new Discrete(values, weights);
    if (law.max > 0) checkRange(law.max, `${pointer}/values/${values.indexOf(law.max)}`, SCALE_RANGE);
    return law;
  }

  private mixture({ components }: Spec<'mixture'>, pointer: string, depth: number): Distribution {
    this.count('components', components.length, `${pointer}/components`);
    checkWeights(
      components.map(({ weight }) => weight),
      `${pointer}/components`,
    );
    return mixtureOf(
      components.map(({ weight, distribution }, i) =>
        part(weight, this.build(distribution, `${pointer}/components/${i}/distribution`, depth)),
      ),
    );
  }

  private spliced(spec: Spec<'spliced'>, pointer: string, depth: number): Distribution {
    const { threshold, tailWeight } = spec;
    this.count('components', 2, pointer);
    checkRange(threshold, `${pointer}/threshold`, SCALE_RANGE);
    const side = (field: 'body' | 'tail', weight: number, range: Range, where: string): Part => {
      const law = this.build(spec[field], `${pointer}/${field}`, depth);
      if (weight === 0) return part(0, law);
      return part(weight, conditioned(law, range, `${pointer}/threshold`, `The ${field}`, `${where} ${threshold}`));
    };
    return mixtureOf([
      side('body', 1 - tailWeight, { low: 0, includesLow: true, high: threshold }, 'at or below the threshold'),
      side('tail', tailWeight, { low: threshold, includesLow: false, high: Infinity }, 'above the threshold'),
    ]);
  }

  private truncated(spec: Spec<'truncated'>, pointer: string, depth: number): Distribution {
    const { min = 0, max = Infinity } = spec;
    checkOrder(min, max, pointer);
    if (min > 0) checkRange(min, `${pointer}/min`, SCALE_RANGE);
    if (max < Infinity) checkRange(max, `${pointer}/max`, SCALE_RANGE);
    const law = this.build(spec.distribution, `${pointer}/distribution`, depth);
    const field = spec.min === undefined || (max < Infinity && law.cdf(max) < 1e-280) ? 'max' : 'min';
    const where = max < Infinity ? `from ${min} to ${max}` : `from ${min} up`;
    return conditioned(
      law,
      { low: min, includesLow: true, high: max },
      `${pointer}/${field}`,
      'The distribution',
      where,
    );
  }

  private scaled({ distribution, factor, shift = 0 }: Spec<'scaled'>, pointer: string, depth: number): Distribution {
    checkRange(factor, `${pointer}/factor`, SCALE_RANGE);
    const base = this.build(distribution, `${pointer}/distribution`, depth);
    const least = factor * base.min;
    if (shift < -least * (1 + AMOUNT_ROUNDING)) {
      const message = `A shift of ${shift} makes values negative, since the smallest is ${least} before it. Shift by at least ${-least}, or use \`layer\` for a deductible.`;
      throw new ModelError(`${pointer}/shift`, message);
    }
    if (shift > 0) checkRange(shift, `${pointer}/shift`, [0, MAX_SHIFT * factor * base.mean || Infinity]);
    const law = transformed(base, PiecewiseLinear.affine(factor, Math.max(shift, -least)));
    return checkSize(law, `${pointer}/factor`, 'Use other units.');
  }

  private layer({ distribution, deductible = 0, limit }: Spec<'layer'>, pointer: string, depth: number): Distribution {
    if (deductible > 0) checkRange(deductible, `${pointer}/deductible`, SCALE_RANGE);
    if (limit)
      checkRange(limit, `${pointer}/limit`, [Math.max(SCALE_RANGE[0], deductible / MAX_SHIFT), SCALE_RANGE[1]]);
    const base = this.build(distribution, `${pointer}/distribution`, depth);
    const law = transformed(base, PiecewiseLinear.layer({ retention: deductible, limit: limit ?? Infinity, share: 1 }));
    return checkSize(law, `${pointer}/deductible`, 'Lower the deductible, or check its unit.');
  }
}

/** Refuses a law whose values, unless all are 0, are too small or too large to compute with. */
function checkSize(law: Distribution, pointer: string, remedy: string): Distribution {
  const size = law.mean < Infinity ? law.mean : law.tailQuantile(law.tail(0) / 2);
  if (law.max === 0 || (size >= SCALE_RANGE[0] && size <= SCALE_RANGE[1])) return law;
  const message = `This leaves values of about ${size} on average, and they must be from ${SCALE_RANGE[0]} to ${SCALE_RANGE[1]}. ${remedy}`;
  throw new ModelError(pointer, message, 'limit-exceeded');
}

function conditioned(law: Distribution, range: Range, pointer: string, subject: string, where: string): Distribution {
  const kept = restrict(law, range);
  if (kept && kept.logWeight > MIN_LOG_PROBABILITY) return kept.law;
  throw new ModelError(
    pointer,
    `${subject} has no probability ${where}, or too little to compute with: its values run from ${law.min} to ${law.max}, ` +
      `with a median of ${Number(law.quantile(0.5).toPrecision(6))}. Move the range, or check its unit.`,
  );
}
