// Cuts a horizon into the periods of its factors. The transform is a product over the shared factor's periods as long
// as each period of a line's own factor lies within one of them. An own factor that lasts longer ties them together,
// and the model is brought to that form given a few more variables, which a rule then integrates.

import type { Line, RateFactor, RiskModel } from '../model/risk-model.js';
import { ModelError } from '../model-error.js';
import type { Draw, Source } from './counts.js';
import { betaRule, factorRule } from './factor-rule.js';
import type { RateNode } from './mixed-counts.js';

type Insurer = Pick<RiskModel, 'lines' | 'sharedFactor' | 'interestForce'>;

export interface Layout {
  readonly sources: readonly Source[];
  readonly draws: readonly Draw[];
  /** The nodes given which the draws are independent, for a density and the logarithm of what may be left out. */
  readonly outerRule?: (density: number, logOmitted: number) => RateNode[];
}

interface Period {
  readonly from: number;
  readonly length: number;
  readonly repeats: number;
}

/** With interest every period has a transform of its own, of about a millisecond. */
const MAX_SOURCES = 4000;
/** Each such factor multiplies the work by about 60. */
const MAX_LASTING_FACTORS = 2;
/** A period that ends this close to the horizon, relatively, ends at it: 12 × (1 / 12) need not be 1. */
const TIME_ROUNDING = 1e-12;
/** Claims that are discounted by more than this are lost in the rounding of the first period's. */
const MIN_DISCOUNT = 1e-200;

const isWhole = (ratio: number): boolean => Math.abs(ratio - Math.round(ratio)) <= TIME_ROUNDING * ratio;

function checkSourceCount(count: number): void {
  if (count <= MAX_SOURCES) return;
  const message =
    `With interest, the lines may have ${MAX_SOURCES} periods of their factors in all up to a horizon, and these ` +
    'have more. Use a longer `period` or a shorter horizon.';
  throw new ModelError('/horizon', message, 'limit-exceeded');
}

/** The periods of a factor within a stretch that starts with one. Without interest, whole periods are all alike. */
function periodsOf({ from, length }: Period, period: number | undefined, hasInterest: boolean): Period[] {
  if (period === undefined || period >= length) return [{ from, length, repeats: 1 }];
  const isExact = isWhole(length / period);
  const whole = isExact ? Math.round(length / period) : Math.floor(length / period);
  const rest = isExact ? [] : [{ from: from + whole * period, length: length - whole * period, repeats: 1 }];
  if (!hasInterest) return [{ from, length: period, repeats: whole }, ...rest];
  checkSourceCount(whole);
  return [
    ...Array.from({ length: whole }, (_, k) => ({ from: from + k * period, length: period, repeats: 1 })),
    ...rest,
  ];
}

/** For periods of the shared factor within which those of the lines lie. */
function nested({ lines, interestForce }: Insurer, outerPeriods: readonly (Period & RateFactor)[]): Layout {
  const [sources, draws]: [Source[], Draw[]] = [[], []];
  for (const outer of outerPeriods) {
    const first = sources.length;
    lines.forEach(({ arrivals, factor }, line) => {
      for (const { from, length, repeats } of periodsOf(outer, factor?.period, interestForce > 0)) {
        const [discount, decay] = [Math.exp(-interestForce * from), interestForce * length];
        const [claims, variance] = [arrivals.rate * length, (factor?.cv ?? 0) ** 2];
        if (discount > MIN_DISCOUNT) sources.push({ line, claims, variance, repeats, discount, decay });
      }
    });
    checkSourceCount(sources.length);
    draws.push({ first, end: sources.length, variance: outer.cv ** 2, repeats: outer.repeats });
  }
  return { sources, draws };
}

export function layOut(insurer: Insurer, horizon: number): Layout {
  const { lines, sharedFactor, interestForce } = insurer;
  const all = { from: 0, length: horizon, repeats: 1 };
  const cv = sharedFactor?.cv ?? 0;
  const shared = periodsOf(all, sharedFactor?.period, interestForce > 0).map((each) => ({ ...each, cv }));
  const period = shared[0].length;
  const ownPeriod = ({ factor }: Line): number => Math.min(factor?.period ?? Infinity, horizon);
  const isOnce = shared.length === 1 && shared[0].repeats === 1;
  const lasting = isOnce ? [] : lines.filter((line) => line.factor && !isWhole(period / ownPeriod(line)));
  if (lasting.length === 0) return nested(insurer, shared);

  const own = ownPeriod(lasting[0]);
  if (interestForce === 0 && lines.every((line) => !line.factor || ownPeriod(line) === own)) {
    // Only the mean of the shared draws over an own period matters, and a mean of gamma factors is a gamma factor.
    const blocks = periodsOf(all, own, false);
    if (blocks.every(({ length }) => isWhole(length / period))) {
      return nested(
        insurer,
        blocks.map((each) => ({ ...each, cv: cv / Math.sqrt(each.length / period) })),
      );
    }
    if (own === horizon) return withShortLastPeriod(insurer, all, shared);
  }
  if (lasting.length <= MAX_LASTING_FACTORS && lasting.every((line) => ownPeriod(line) === horizon)) {
    return givenLastingFactors(insurer, lasting, horizon, shared);
  }
  const names = new Intl.ListFormat('en-GB').format(lasting.slice(0, 3).map(({ name }) => JSON.stringify(name)));
  const message =
    `The own factors of ${names}${lasting.length > 3 ? ' and more' : ''} last across draws of the shared factor, so ` +
    `up to a horizon of ${horizon} the total is an integral over too many factors at once. Give them a \`period\` ` +
    `that divides the shared factor's (${period}), or draw the shared factor once.`;
  throw new ModelError('/portfolio/sharedFactor/period', message, 'unsupported-method');
}

/** The sum of all shared draws is a gamma variable, and the last one's share of it is a beta variable apart from it. */
function withShortLastPeriod(insurer: Insurer, all: Period, [whole, last]: readonly (Period & RateFactor)[]): Layout {
  const [draws, shape] = [whole.repeats + 1, 1 / whole.cv ** 2];
  return {
    ...nested(insurer, [{ ...all, cv: whole.cv / Math.sqrt(draws) }]),
    outerRule(density) {
      const { values, logWeights } = betaRule(shape, whole.repeats * shape, density);
      return Array.from(values, (share, n) => {
        const scale = (draws * (share * last.length + (1 - share) * whole.length)) / all.length;
        return { logWeight: logWeights[n], scales: insurer.lines.map(() => scale) };
      });
    },
  };
}

function givenLastingFactors(
  insurer: Insurer,
  lasting: readonly Line[],
  horizon: number,
  shared: readonly (Period & RateFactor)[],
): Layout {
  const lines = insurer.lines.map((line) => (lasting.includes(line) ? { ...line, factor: undefined } : line));
  const variance = (shared[0].cv ** 2 * shared[0].length) / horizon;
  const extend = (nodes: RateNode[], line: Line, density: number, logOmitted: number): RateNode[] => {
    const given = { claims: line.arrivals.rate * horizon, variance };
    const { values, logWeights } = factorRule(1 / (line.factor as RateFactor).cv ** 2, given, density, logOmitted);
    const at = insurer.lines.indexOf(line);
    return nodes.flatMap(({ logWeight, scales }) =>
      Array.from(values, (value, n) => ({
        logWeight: logWeight + logWeights[n],
        scales: scales.with(at, value),
      })).filter((node) => node.logWeight > logOmitted - 30),
    );
  };
  return {
    ...nested({ ...insurer, lines }, shared),
    outerRule: (density, logOmitted) =>
      lasting.reduce<RateNode[]>(
        (nodes, line) => extend(nodes, line, density, logOmitted),
        [{ logWeight: 0, scales: lines.map(() => 1) }],
      ),
  };
}
