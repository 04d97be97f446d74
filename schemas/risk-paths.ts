import { type Static, Type } from '@sinclair/typebox';
import { distribution } from './distribution.js';
import { object, positive, ref } from './named.js';
import { pathRequestFields } from './paths.js';
import { RiskModelSpec } from './risk-model.js';

const riskPathFields = { model: ref(RiskModelSpec, 'The insurer.'), ...pathRequestFields };

export const UltimatePathsRequest = object('UltimatePathsRequest', 'Asks for paths of an insurer with no horizon.', {
  ...riskPathFields,
  horizon: Type.Optional(
    positive(
      'How long to follow a path that is not ruined, in units of time. Left out, it is the time of about 200 ' +
        'claims. With `givenRuin` it is not used: every path runs until its ruin, however late.',
    ),
  ),
});
export type UltimatePathsRequest = Static<typeof UltimatePathsRequest>;

export const FiniteTimePathsRequest = object('FiniteTimePathsRequest', 'Asks for paths up to a horizon.', {
  ...riskPathFields,
  horizon: positive('Where a path ends unless it is ruined first, in units of time.'),
});

export const RandomHorizonPathsRequest = object('RandomHorizonPathsRequest', 'Asks for paths up to a random horizon.', {
  ...riskPathFields,
  horizon: distribution('Where a path ends unless it is ruined first, in units of time. Each path draws its own.'),
});
