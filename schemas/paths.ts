import { type Static, type TObject, Type } from '@sinclair/typebox';
import { answerFields } from './answer.js';
import { nonNegative, nullableNumber, object, oneOfStrings, ref } from './named.js';
import { optionFields } from './options.js';

export const DEFAULT_PATH_COUNT = 10;
export const DEFAULT_MAX_POINTS = 500;

/** What every request for sample paths has besides its model and its horizon. */
export const pathRequestFields = {
  surplus: nonNegative('Initial surplus, in money.'),
  count: Type.Optional(
    Type.Integer({ minimum: 1, maximum: 1000, default: DEFAULT_PATH_COUNT, description: 'Paths to draw (a count).' }),
  ),
  givenRuin: Type.Optional(
    Type.Boolean({ default: false, description: 'Whether to draw only paths that are ruined, however rare they are.' }),
  ),
  maxPoints: Type.Optional(
    Type.Integer({
      minimum: 10,
      maximum: 10_000,
      default: DEFAULT_MAX_POINTS,
      description: 'Most points in one path (a count). A longer path is thinned, keeping its highs and lows.',
    }),
  ),
  seed: optionFields.seed,
};
export type PathOptions = Static<TObject<typeof pathRequestFields>>;

const series = (description: string) => Type.Array(Type.Number({ description }), { description });

/** What every sample path has. */
export const samplePathFields = {
  time: series('Time of each point, in units of time. A jump has two points at one time: before it and after it.'),
  surplus: series('Surplus at each point, in money.'),
  claims: series('Claims paid up to each point, in money.'),
  premium: series('Premium received up to each point, in money. Interest is not included.'),
  ruined: Type.Boolean({ description: 'Whether the path ends in ruin.' }),
  ruinTime: nullableNumber('Time of ruin, in units of time. Null if the path is not ruined.'),
  thinned: Type.Boolean({ description: 'Whether points were left out to keep within `maxPoints`.' }),
  weight: Type.Optional(
    nonNegative('Share of this path in the conditional law (no unit). Only where `conditioning` is `weighted`.'),
  ),
};

export const SamplePath = object('SamplePath', 'One path, as columns of equal length.', samplePathFields);
export type SamplePath = Static<typeof SamplePath>;

/** What every answer with sample paths has besides `paths`. */
export const pathAnswerFields = {
  conditioning: oneOfStrings(['none', 'exact', 'weighted', 'resampled'], {
    description:
      '`none`: paths of the model as it is. `exact`: independent draws from its law given ruin. `weighted`: ruined ' +
      'paths from importance sampling, which follow that law when each counts by its `weight`. `resampled`: equally ' +
      'likely paths picked from many weighted ones, which follow it more closely the larger `effectiveSampleSize` is.',
  }),
  effectiveSampleSize: Type.Optional(
    nonNegative('How many exact draws the weighted paths are worth (a count). Only with `weighted` and `resampled`.'),
  ),
  warnings: answerFields.warnings,
  engineVersion: answerFields.engineVersion,
};

export const PathsAnswer = object('PathsAnswer', 'Sample paths, small enough to plot.', {
  paths: Type.Array(ref(SamplePath), { description: 'The paths.' }),
  ...pathAnswerFields,
});
export type PathsAnswer = Static<typeof PathsAnswer>;
