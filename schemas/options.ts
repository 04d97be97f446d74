import { type Static, type TObject, Type } from '@sinclair/typebox';
import { nonNegative, oneOfStrings, positive } from './named.js';

export const DEFAULT_SEED = 1;

export const surplusList = Type.Array(nonNegative('An initial surplus, in money.'), {
  minItems: 1,
  description: 'Initial surpluses, in money.',
});

export const horizonList = Type.Array(positive('A horizon, in units of time.'), {
  minItems: 1,
  description: 'Horizons, in units of time.',
});

/** The options that every computing route takes. */
export const optionFields = {
  tolerance: Type.Optional(
    Type.Number({
      minimum: 1e-12,
      maximum: 0.5,
      description:
        "The interval's half-width relative to the probability (no unit). Left out, it is 1e-4 for a deterministic " +
        'method and 1e-2 for simulation.',
    }),
  ),
  method: Type.Optional(
    oneOfStrings(['auto', 'numerical', 'simulation'], {
      description: '`auto` is deterministic where the model allows, and simulates otherwise.',
      default: 'auto',
    }),
  ),
  seed: Type.Optional(
    Type.Integer({
      minimum: 0,
      maximum: Number.MAX_SAFE_INTEGER,
      default: DEFAULT_SEED,
      description: 'Seed of the simulation (no unit). The same seed gives the same answer.',
    }),
  ),
  maxPaths: Type.Optional(
    Type.Integer({
      minimum: 1,
      maximum: Number.MAX_SAFE_INTEGER,
      description: 'Most paths to simulate for one row (a count). Left out, only the work limit applies.',
    }),
  ),
  approximations: Type.Optional(
    Type.Boolean({ default: true, description: 'Whether to show the published formulas beside each probability.' }),
  ),
};
export type Options = Static<TObject<typeof optionFields>>;
