import { type Static, Type } from '@sinclair/typebox';
import { distribution } from './distribution.js';
import { positive } from './named.js';
import { pathRequestFields } from './paths.js';
import { insurerRequest } from './risk-model.js';

export const UltimatePathsRequest = insurerRequest(
  'UltimatePathsRequest',
  'Asks for paths of an insurer with no horizon.',
  {
    ...pathRequestFields,
    horizon: Type.Optional(
      positive(
        'How long to follow a path that is not ruined, in units of time. Left out, it is the time of about 200 ' +
          'claims. With `givenRuin` it is not used: every path runs until its ruin, however late.',
      ),
    ),
  },
);
export type UltimatePathsRequest = Static<typeof UltimatePathsRequest>;

export const FiniteTimePathsRequest = insurerRequest('FiniteTimePathsRequest', 'Asks for paths up to a horizon.', {
  ...pathRequestFields,
  horizon: positive('Where a path ends unless it is ruined first, in units of time.'),
});

export const RandomHorizonPathsRequest = insurerRequest(
  'RandomHorizonPathsRequest',
  'Asks for paths up to a random horizon.',
  {
    ...pathRequestFields,
    horizon: distribution('Where a path ends unless it is ruined first, in units of time. Each path draws its own.'),
  },
);
