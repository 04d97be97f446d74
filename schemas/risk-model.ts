import { type Static, Type } from '@sinclair/typebox';
import { distribution } from './distribution.js';
import { nonNegative, nullableNumber, object, oneOfStrings, positive, ref, taggedUnion, variant } from './named.js';

const Arrivals = taggedUnion('Arrivals', 'When claims happen.', [
  variant('PoissonArrivals', 'poisson', 'Claims arrive independently at a steady rate.', {
    rate: positive('Expected claims per unit of time.'),
  }),
  variant('RenewalArrivals', 'renewal', 'The waits between claims are independent; the first starts at time 0.', {
    waiting: distribution('Time from one claim to the next, in units of time.'),
  }),
]);

const PremiumStep = object('PremiumStep', 'The premium rate from one level of surplus up to the next step.', {
  from: nonNegative('Surplus from which this rate applies, in money. The first step is from 0.'),
  rate: positive('Premium, in money per unit of time.'),
});

const Premium = taggedUnion('Premium', 'How premium comes in, before reinsurance.', [
  variant('ConstantPremium', 'constant', 'A steady premium.', {
    rate: nonNegative('Premium, in money per unit of time.'),
  }),
  variant('LoadingPremium', 'loading', 'A steady premium of (1 + loading) times the expected claims.', {
    loading: Type.Number({
      minimum: -1,
      description: 'Safety loading (no unit): 0.1 is 10% above the expected claims.',
    }),
  }),
  variant('SteppedPremium', 'stepped', 'A premium rate that depends on the current surplus.', {
    steps: Type.Array(ref(PremiumStep), { minItems: 1, description: 'The steps, in rising order of `from`.' }),
  }),
  variant('CompoundPoissonPremium', 'compound-poisson', 'Random payments that arrive independently of the claims.', {
    rate: positive('Expected payments per unit of time.'),
    size: distribution('Size of one payment, in money.'),
  }),
]);

export const reinsurerLoading = Type.Number({
  minimum: -1,
  description: "The reinsurer's loading (no unit): it takes (1 + loading) times the expected ceded claims.",
});

export const layerLimit = Type.Optional(
  positive('Most that the reinsurer pays on one claim, in money. Left out, there is no limit.'),
);

const Reinsurance = taggedUnion('Reinsurance', 'A treaty that takes a part of each claim for a steady premium.', [
  variant('QuotaShare', 'quota-share', 'The insurer keeps a fixed share of each claim.', {
    retained: positive('Share of each claim that the insurer keeps (no unit).', { maximum: 1 }),
    loading: reinsurerLoading,
  }),
  variant('ExcessOfLoss', 'excess-of-loss', 'The reinsurer pays what a claim exceeds the retention by.', {
    retention: positive('Part of each claim that the insurer pays first, in money.'),
    limit: layerLimit,
    loading: reinsurerLoading,
  }),
]);
export type ReinsuranceSpec = Static<typeof Reinsurance>;

export const RiskModelSpec = object(
  'RiskModel',
  'An insurer: its claims, their timing, its premium and its interest.',
  {
    claims: distribution('Size of one claim, in money.'),
    arrivals: ref(Arrivals, 'When claims happen.'),
    premium: ref(Premium, 'How premium comes in, before reinsurance.'),
    interestForce: Type.Optional(
      nonNegative('Force of interest earned on the surplus, per unit of time: ln(1 + i) for a yearly rate i.', {
        default: 0,
      }),
    ),
    reinsurance: Type.Optional(ref(Reinsurance, 'A treaty. Every result is then net of it.')),
  },
);
export type RiskModelSpec = Static<typeof RiskModelSpec>;

export const TailClass = oneOfStrings(['bounded', 'light', 'subexponential', 'regularly-varying'], {
  description:
    'Class of the claim tail: `bounded` has a largest claim, `light` has exponential moments, `regularly-varying` ' +
    'falls as a power, and `subexponential` is heavy but falls faster than any power.',
});
export type TailClass = Static<typeof TailClass>;

export const RiskSummary = object(
  'RiskSummary',
  'What the model comes to. Under a treaty, claims and loading are net of it.',
  {
    premiumRate: nullableNumber(
      'Premium net of reinsurance, in money per unit of time: the mean for random payments, the last step for a stepped one. Null if infinite.',
    ),
    grossPremiumRate: Type.Optional(
      nullableNumber('Premium before reinsurance, in money per unit of time. Only with a treaty; null if infinite.'),
    ),
    cededPremiumRate: Type.Optional(
      nonNegative("The reinsurer's premium, in money per unit of time. Only with a treaty."),
    ),
    netPremiumRate: Type.Optional(
      nullableNumber('Gross less ceded premium, in money per unit of time. Only with a treaty; null if infinite.'),
    ),
    loading: nullableNumber(
      '`premiumRate` over the expected claims, less 1 (no unit). Null if either is infinite or no claims are expected.',
    ),
    meanClaim: nullableNumber('Mean claim, in money. Null if infinite.'),
    claimRate: nullableNumber('Claims per unit of time in the long run. Null if the mean wait is infinite.'),
    tail: TailClass,
    tailIndex: nullableNumber('The power α of a regularly varying tail (no unit), else null.'),
    adjustmentCoefficient: nullableNumber(
      "Lundberg's exponent R at `premiumRate`, ignoring interest, per unit of money. Null where none exists.",
    ),
  },
);
export type RiskSummary = Static<typeof RiskSummary>;
