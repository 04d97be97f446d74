import type { DistributionSpec } from '../../../schemas/distribution.js';
import { ModelError } from '../model-error.js';
import { checkOrder, checkRange, SCALE_RANGE, SHAPE_RANGE } from './checks.js';
import type { ContinuousLaw } from './continuous.js';
import { Benktander1, Benktander2 } from './families/benktander.js';
import { Burr } from './families/burr.js';
import { Exponential } from './families/exponential.js';
import { Gamma } from './families/gamma.js';
import { InverseGaussian } from './families/inverse-gaussian.js';
import { Loggamma } from './families/loggamma.js';
import { Lognormal } from './families/lognormal.js';
import { Pareto } from './families/pareto.js';
import { Uniform } from './families/uniform.js';
import { Weibull } from './families/weibull.js';

export type FamilySpec = Exclude<
  DistributionSpec,
  {
    type:
      | 'constant'
      | 'empirical'
      | 'phase-type'
      | 'mixture'
      | 'spliced'
      | 'truncated'
      | 'matched'
      | 'scaled'
      | 'layer';
  }
>;

/** Shapes that are exponents of the value itself magnify its rounding, so their range is narrower. */
const POWER_RANGE = [1e-3, 1e6] as const;

/** The law of a parametric family. Special cases become the simpler law that they are. */
export function createFamily(spec: FamilySpec, pointer: string): ContinuousLaw {
  const within = (field: string, value: number, range: readonly [number, number]): number =>
    checkRange(value, `${pointer}/${field}`, range);
  const scale = (field: string, value: number): number => within(field, value, SCALE_RANGE);
  const shape = (field: string, value: number): number => within(field, value, SHAPE_RANGE);
  const meanSetBy = (field: string, law: ContinuousLaw): ContinuousLaw => checkMean(law, `${pointer}/${field}`);

  switch (spec.type) {
    case 'exponential':
      return new Exponential(scale('rate', spec.rate));
    case 'gamma':
    case 'erlang':
      scale('rate', spec.rate);
      return spec.shape === 1 ? new Exponential(spec.rate) : new Gamma(shape('shape', spec.shape), spec.rate);
    case 'weibull':
      scale('scale', spec.scale);
      if (spec.shape === 1) return new Exponential(1 / spec.scale);
      return meanSetBy('shape', new Weibull(within('shape', spec.shape, POWER_RANGE), spec.scale));
    case 'lognormal': {
      const { meanlog, sdlog } = spec;
      const law = meanSetBy(
        Math.abs(meanlog) > (sdlog * sdlog) / 2 ? 'meanlog' : 'sdlog',
        new Lognormal(meanlog, sdlog),
      );
      within('meanlog', meanlog, [-700, 700]);
      shape('sdlog', sdlog);
      return law;
    }
    case 'lomax':
      return new Pareto(shape('shape', spec.shape), scale('scale', spec.scale), 0);
    case 'pareto1':
      return new Pareto(shape('shape', spec.shape), scale('min', spec.min), spec.min);
    case 'generalized-pareto': {
      const location = within('location', spec.location ?? 0, [0, scale('scale', spec.scale) * 1e12]);
      // Below this size the shape changes no value that a double can hold.
      if (Math.abs(spec.shape) < 1e-30) return new Exponential(1 / spec.scale).above(location);
      return new Pareto(1 / within('shape', spec.shape, [-1e3, 1e3]), spec.scale / spec.shape, location);
    }
    case 'burr': {
      const inner = within('shape2', spec.shape2, POWER_RANGE);
      return meanSetBy('shape2', new Burr(shape('shape1', spec.shape1), inner, scale('scale', spec.scale)));
    }
    case 'loggamma': {
      const rate = within('ratelog', spec.ratelog, POWER_RANGE);
      return meanSetBy('shapelog', new Loggamma(shape('shapelog', spec.shapelog), rate));
    }
    case 'inverse-gaussian': {
      const mean = scale('mean', spec.mean);
      return new InverseGaussian(mean, within('shape', spec.shape, [mean * 1e-12, mean * 1e12]));
    }
    case 'benktander1': {
      const most = (within('a', spec.a, [1e-8, 1e6]) * (spec.a + 1)) / 2;
      if (spec.b > most * (1 + 1e-12)) {
        throw new ModelError(
          `${pointer}/b`,
          `b is ${spec.b}, and may be at most a (a + 1) / 2 = ${most}. Above that the density would be negative.`,
        );
      }
      return new Benktander1(spec.a, scale('b', Math.min(spec.b, most)));
    }
    case 'benktander2':
      within('a', spec.a, [1e-8, 1e6]);
      if (spec.b > 1) throw new ModelError(`${pointer}/b`, `b is ${spec.b}, and may be at most 1.`);
      return spec.b === 1 ? new Exponential(spec.a).above(1) : new Benktander2(spec.a, scale('b', spec.b));
    case 'uniform':
      checkOrder(spec.min, spec.max, pointer);
      return new Uniform(spec.min, scale('max', spec.max));
  }
}

/** Refuses a mean that is finite in theory and yet too large or too small to compute with. */
function checkMean(law: ContinuousLaw, pointer: string): ContinuousLaw {
  if (law.tailIndex <= 1 || (law.mean >= 1e-200 && law.mean <= 1e200)) return law;
  throw new ModelError(
    pointer,
    `With this value the mean ${law.mean < 1 ? 'underflows: it is below 1e-200' : 'overflows: it is finite, but above 1e200'}. ` +
      'Check the parameter, and that it is on the scale that the distribution expects.',
  );
}
