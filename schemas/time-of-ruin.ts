import { type Static, Type } from '@sinclair/typebox';
import { Interval } from './answer.js';
import { nonNegative, nullableNumber, object, oneOfStrings, ref } from './named.js';

export const DEFAULT_LEVELS = [0.05, 0.25, 0.5, 0.75, 0.95];

const CONDITIONS = ['ruin-ever', 'ruin-within-horizon'] as const;
const CONDITION =
  "`ruin-ever`: among all paths that are ruined, however late, so the row's horizon plays no part. " +
  "`ruin-within-horizon`: among the paths that are ruined by the row's horizon.";
const level = Type.Number({
  minimum: 1e-6,
  maximum: 1 - 1e-6,
  description: 'Share of the ruined paths (no unit): 0.5 for the median.',
});

export const TimeOfRuinOptions = object('TimeOfRuinOptions', 'Asks when ruin happens, given that it does.', {
  given: Type.Optional(oneOfStrings(CONDITIONS, { description: CONDITION, default: 'ruin-ever' })),
  levels: Type.Optional(
    Type.Array(level, { maxItems: 99, default: DEFAULT_LEVELS, description: 'Levels of the quantiles (no unit).' }),
  ),
});
export type TimeOfRuinOptions = Static<typeof TimeOfRuinOptions>;

const RuinTimeQuantile = object('RuinTimeQuantile', 'The time by which a share of the ruined paths is ruined.', {
  level,
  time: nonNegative('The quantile, in units of time.'),
  interval: ref(Interval, 'Where the true quantile lies, in units of time.'),
});

const RuinTimeApproximation = object('RuinTimeApproximation', 'A published law of the time of ruin.', {
  name: Type.String({ description: 'Which formula: `tang-exponential-time` is (4.11) of Tang (2005).' }),
  mean: nullableNumber('Its mean, in units of time. Null if too large to state.'),
  quantiles: Type.Array(nullableNumber('A quantile, in units of time. Null if too large to state.'), {
    description: "Its quantiles at the request's levels, in units of time.",
  }),
});
export type RuinTimeApproximation = Static<typeof RuinTimeApproximation>;

export const TimeOfRuin = object('TimeOfRuin', 'The law of the time of ruin, given that ruin happens.', {
  given: oneOfStrings(CONDITIONS, { description: CONDITION }),
  mean: Type.Optional(
    nullableNumber(
      'Mean time of ruin, in units of time. Null if infinite. Absent, with a warning, if finite but out of reach.',
    ),
  ),
  meanInterval: Type.Optional(ref(Interval, 'Where the true mean lies, in units of time. Only beside a number.')),
  quantiles: Type.Array(ref(RuinTimeQuantile), { description: "One for each level, in the request's order." }),
  method: Type.String({ description: 'Name of the method that gave this law.' }),
  approximations: Type.Optional(
    Type.Array(ref(RuinTimeApproximation), { description: 'The published laws that apply, unless switched off.' }),
  ),
});
export type TimeOfRuin = Static<typeof TimeOfRuin>;
