import type { RiskModelSpec } from '../../../schemas/risk-model.js';
import { createDistribution } from '../distributions/create.js';
import type { Distribution } from '../distributions/distribution.js';
import { scaled } from '../distributions/scaled.js';
import { ModelError } from '../model-error.js';
import type { Cover } from './reinsurance.js';
import type { Arrivals, Premium, PremiumStep } from './risk-model.js';

const MAX_STEPS = 1000;

export function grossPremium(
  spec: RiskModelSpec['premium'],
  claims: Distribution,
  arrivals: Arrivals,
  pointer: string,
): Premium {
  switch (spec.type) {
    case 'constant':
      return steady(spec.rate);
    case 'loading':
      return steady(loadedRate(spec.loading, claims, arrivals, pointer));
    case 'stepped': {
      const steps = resolveSteps(spec.steps, `${pointer}/steps`);
      return { steps, meanRate: steps[steps.length - 1].rate };
    }
    case 'compound-poisson': {
      const size = createDistribution(spec.size, `${pointer}/size`);
      if (size.max === 0) return steady(0);
      return { ...steady(0), payments: { rate: spec.rate, size }, meanRate: spec.rate * size.mean };
    }
  }
}

export function steady(rate: number): Premium {
  return { steps: [{ from: 0, rate }], meanRate: rate };
}

function loadedRate(loading: number, claims: Distribution, arrivals: Arrivals, pointer: string): number {
  const refuse = (cause: string): ModelError =>
    new ModelError(pointer, `A loading sets no premium here, since ${cause}. Give a \`constant\` premium rate.`);
  if (claims.mean === Infinity) throw refuse('the mean claim is infinite');
  if (arrivals.rate === 0) throw refuse('the mean wait between claims is infinite');
  const rate = (1 + loading) * arrivals.rate * claims.mean;
  if (rate === Infinity || (rate < 1e-300 && loading > -1 && claims.mean > 0)) {
    throw new ModelError(pointer, 'The premium rate is beyond the range of numbers. Use other units of money or time.');
  }
  return rate;
}

function resolveSteps(steps: readonly PremiumStep[], at: string): PremiumStep[] {
  if (steps.length > MAX_STEPS) {
    const message = `There are ${steps.length} premium steps, and the limit is ${MAX_STEPS}.`;
    throw new ModelError(at, message, 'limit-exceeded');
  }
  steps.forEach(({ from }, index) => {
    const pointer = `${at}/${index}/from`;
    if (index === 0 && from !== 0) {
      throw new ModelError(
        pointer,
        `The first step is from ${from}, which leaves no premium below that. Start from 0.`,
      );
    }
    if (index > 0 && from <= steps[index - 1].from) {
      throw new ModelError(
        pointer,
        `This step is from ${from}, after one from ${steps[index - 1].from}. Put the steps in rising order.`,
      );
    }
  });
  return steps.filter(({ rate }, index) => index === 0 || rate !== steps[index - 1].rate);
}

/** The share of the gross premium that expenses and commission treaties leave. It is below 0 if they take more than all. */
export function keptShare({ share }: Cover, expenseRatio: number = 0): number {
  const kept = 1 - share - expenseRatio;
  return Math.abs(kept) < 4 * Number.EPSILON && expenseRatio > 0 ? 0 : kept;
}

/** The least that comes in per unit of time, with random payments at their mean. */
export function lowestRate({ payments, meanRate, steps }: Premium): number {
  return payments ? meanRate : Math.min(...steps.map(({ rate }) => rate));
}

/** The premium less expenses. */
export function lessExpenses(gross: Premium, expenseRatio: number | undefined): Premium {
  return { ...shareOf(gross, 1 - (expenseRatio ?? 0)), ...expensesOf(gross, expenseRatio) };
}

/** The premium less expenses and what the reinsurers take. */
export function netPremium(gross: Premium, cover: Cover, expenseRatio: number | undefined, pointer: string): Premium {
  const kept = keptShare(cover, expenseRatio);
  const { price } = cover;
  if (cover.share > 0 && gross.meanRate === Infinity) {
    throw new ModelError(
      pointer,
      'The mean premium is infinite, and so is the part that a `commission` cedes. Give `loading`.',
    );
  }
  const lowest = lowestRate(gross);
  const stalls = price === kept * lowest && (gross.steps.length > 1 || lowest === Infinity);
  if (price > kept * lowest || stalls) {
    const expenses = expenseRatio ? ` less expenses of ${expenseRatio * lowest}` : '';
    throw new ModelError(
      pointer,
      `The treaty costs ${price + (cover.share && cover.share * lowest)} per unit of time, which uses up the premium of ${lowest}${expenses}. Retain more, or raise the premium.`,
    );
  }
  const { steps, payments, meanRate } = shareOf(gross, kept);
  return {
    steps: steps.map(({ from, rate }) => ({ from, rate: rate - price })),
    ...(payments && { payments }),
    meanRate: meanRate - price,
    cededRate: price + (cover.share && cover.share * gross.meanRate),
    ...expensesOf(gross, expenseRatio),
  };
}

function expensesOf({ meanRate }: Premium, expenseRatio: number | undefined): Pick<Premium, 'expenseRate'> {
  return expenseRatio === undefined ? {} : { expenseRate: expenseRatio && expenseRatio * meanRate };
}

function shareOf({ steps, payments, meanRate }: Premium, share: number): Premium {
  if (share <= 0) return steady(0);
  return {
    steps: steps.map(({ from, rate }) => ({ from, rate: share * rate })),
    ...(payments && { payments: { rate: payments.rate, size: scaled(payments.size, share) } }),
    meanRate: share * meanRate,
  };
}
