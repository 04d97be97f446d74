// Cuts a horizon into the periods of its factors. The transform is a product over the shared factor's periods as long
// as each period of a line's own factor lies within one of them. An own factor that lasts longer ties them together,
// and the model is brought to that form given more variables: one, which a rule integrates, or the shares of all draws.

import type { Line, RateFactor, RiskModel } from '../model/risk-model.js';
import { ModelError } from '../model-error.js';
import type { Draw, Source } from './counts.js';
import { DrawShares, type Piece } from './draw-shares.js';
import { betaRule, factorRule } from './factor-rule.js';
import type { RateNode } from './mixed-counts.js';

type Insurer = Pick<RiskModel, 'lines' | 'sharedFactor' | 'interestForce'>;

export interface Layout {
  readonly sources: readonly Source[];
  readonly draws: readonly Draw[];
  /** The nodes given which the draws are independent, for a density and the logarithm of what may be left out. */
  readonly outerRule?: (density: number, logOmitted: number) => RateNode[];
  /** With these, `sources` and `draws` are those of equal shares. */
  readonly shares?: DrawShares;
}

interface Period {
  readonly from: number;
  readonly length: number;
  readonly repeats: number;
}

/** With interest every period has a transform of its own, of about a millisecond. */
const MAX_SOURCES = 4000;
/** Up to this many draws, a grid of their shares has fewer nodes than the 60 or so of a rule for one own factor. */
const MAX_DRAWS_FOR_SMALL_GRID = 4;
/** A period that ends this close to the horizon, relatively, ends at it: 12 × (1 / 12) need not be 1. */
const TIME_ROUNDING = 1e-12;
/** Claims that are discounted by more than this are lost in the rounding of the first period's. */
const MIN_DISCOUNT = 1e-200;

const isWhole = (ratio: number): boolean => Math.abs(ratio - Math.round(ratio)) <= TIME_ROUNDING * ratio;

function checkSourceCount(count: number): void {
  if (count <= MAX_SOURCES) return;
  const message =
    'With interest, or with own factors that last across draws of the shared one, the lines may have ' +
    `${MAX_SOURCES} periods of their factors in all up to a horizon, and these have more. ` +
    'Use a longer `period` or a shorter horizon.';
  throw new ModelError('/horizon', message, 'limit-exceeded');
}

/** The periods of a factor within a stretch that starts with one. Whole periods are alike unless kept apart. */
function periodsOf({ from, length }: Period, period: number | undefined, keepsApart: boolean): Period[] {
  if (period === undefined || period >= length) return [{ from, length, repeats: 1 }];
  const isExact = isWhole(length / period);
  const whole = isExact ? Math.round(length / period) : Math.floor(length / period);
  const rest = isExact ? [] : [{ from: from + whole * period, length: length - whole * period, repeats: 1 }];
  if (!keepsApart) return [{ from, length: period, repeats: whole }, ...rest];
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
  const needsTwoRules = lines.some((line) => line.factor && line !== lasting[0]);
  const hasSmallGrid = needsTwoRules && horizon <= MAX_DRAWS_FOR_SMALL_GRID * period;
  return lasting.length === 1 && own === horizon && !hasSmallGrid
    ? givenLastingFactor(insurer, lasting[0], horizon, shared)
    : givenShares(insurer, all, period, cv);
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

function givenLastingFactor(
  insurer: Insurer,
  lasting: Line,
  horizon: number,
  shared: readonly (Period & RateFactor)[],
): Layout {
  const lines = insurer.lines.map((line) => (line === lasting ? { ...line, factor: undefined } : line));
  const given = { claims: lasting.arrivals.rate * horizon, variance: (shared[0].cv ** 2 * shared[0].length) / horizon };
  return {
    ...nested({ ...insurer, lines }, shared),
    outerRule(density, logOmitted) {
      const { values, logWeights } = factorRule(1 / (lasting.factor as RateFactor).cv ** 2, given, density, logOmitted);
      return Array.from(values, (value, n) => ({
        logWeight: logWeights[n],
        scales: insurer.lines.map((line) => (line === lasting ? value : 1)),
      }));
    },
  };
}

function givenShares({ lines, interestForce }: Insurer, all: Period, period: number, cv: number): Layout {
  const shared = periodsOf(all, period, true);
  const [sources, pieces]: [Source[], Piece[]] = [[], []];
  const partOf = (line: number, from: number, length: number): Omit<Piece, 'source' | 'draw'> => ({
    line,
    claims: lines[line].arrivals.rate * length,
    discount: Math.exp(-interestForce * from),
    // Lengths that differ by rounding share a table of discounted claims.
    decay: interestForce * Number(length.toPrecision(13)),
  });
  lines.forEach(({ factor }, line) => {
    for (const { from, length } of periodsOf(all, factor?.period, true)) {
      const whole = partOf(line, from, length);
      if (!(whole.discount > MIN_DISCOUNT)) break;
      const source = sources.push({ ...whole, variance: (factor?.cv ?? 0) ** 2, repeats: 1 }) - 1;
      for (let draw = Math.floor(from / period); shared[draw]?.from < from + length; draw++) {
        const start = Math.max(from, shared[draw].from);
        const overlap = Math.min(from + length, shared[draw].from + shared[draw].length) - start;
        const part = partOf(line, start, overlap);
        if (overlap > TIME_ROUNDING * length && part.discount > MIN_DISCOUNT) pieces.push({ ...part, source, draw });
      }
      checkSourceCount(pieces.length);
    }
  });
  return {
    sources,
    draws: [{ first: 0, end: sources.length, variance: cv ** 2 / shared.length, repeats: 1 }],
    shares: new DrawShares(sources, pieces, shared.length, cv ** 2, !isWhole(all.length / period)),
  };
}
