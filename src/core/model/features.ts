import type { RiskModelSpec } from '../../../schemas/risk-model.js';
import type { RiskModel } from './risk-model.js';

/**
 * A way in which a model departs from Cramér and Lundberg's: Poisson arrivals, a constant premium and no interest.
 * Methods and formulas list the features that they support, and are never given another.
 */
export type Feature = 'renewal-arrivals' | 'premium-steps' | 'premium-payments' | 'interest';

/** How errors name a feature, and whether a resolved model really has it: an interest force of 0 is no interest. */
const FEATURES: Record<Feature, { words: string; isPresent(model: Omit<RiskModel, 'features'>): boolean }> = {
  'renewal-arrivals': { words: 'renewal arrivals', isPresent: ({ arrivals }) => !arrivals.isPoisson },
  'premium-steps': { words: 'a `stepped` premium', isPresent: ({ premium }) => premium.steps.length > 1 },
  'premium-payments': { words: 'a `compound-poisson` premium', isPresent: ({ premium }) => !!premium.payments },
  interest: { words: 'interest', isPresent: ({ interestForce }) => interestForce > 0 },
};

/** `resolve` folds the field into the claims, their rate or the premium rate, so every method allows for it. */
const RESOLVED = 'resolved';
type Role = Feature | typeof RESOLVED;

type FieldRoles<Spec> = { readonly [Field in Exclude<keyof Spec, 'type'>]-?: Role | VariantRoles<Spec[Field]> };
type VariantRoles<Union> = {
  readonly [Variant in Extract<Union, { type: string }> as Variant['type']]: FieldRoles<Variant>;
};

/** Every field of a request's model. A new field or variant does not compile until it has a role here. */
const ROLES: FieldRoles<RiskModelSpec> = {
  claims: RESOLVED,
  arrivals: {
    poisson: { rate: RESOLVED },
    renewal: { waiting: 'renewal-arrivals' },
  },
  premium: {
    constant: { rate: RESOLVED },
    loading: { loading: RESOLVED },
    stepped: { steps: 'premium-steps' },
    'compound-poisson': { rate: 'premium-payments', size: 'premium-payments' },
  },
  interestForce: 'interest',
  reinsurance: {
    'quota-share': { retained: RESOLVED, loading: RESOLVED },
    'excess-of-loss': { retention: RESOLVED, limit: RESOLVED, loading: RESOLVED },
  },
};

interface RoleTree {
  readonly [field: string]: Role | { readonly [type: string]: RoleTree };
}

function rolesOf(spec: object, roles: RoleTree): Role[] {
  return Object.entries(spec).flatMap(([field, value]) => {
    const role = roles[field];
    if (role === undefined || value === undefined) return [];
    return typeof role === 'string' ? [role] : rolesOf(value, role[value.type]);
  });
}

export function featuresOf(spec: RiskModelSpec, model: Omit<RiskModel, 'features'>): ReadonlySet<Feature> {
  return new Set(
    rolesOf(spec, ROLES).filter((role): role is Feature => role !== RESOLVED && FEATURES[role].isPresent(model)),
  );
}

/** Whether the model has no feature but these. */
export function hasOnly({ features }: RiskModel, supported: readonly Feature[]): boolean {
  for (const feature of features) if (!supported.includes(feature)) return false;
  return true;
}

/** Such as "renewal arrivals and interest". */
export function describeFeatures({ features }: RiskModel): string {
  return new Intl.ListFormat('en-GB').format([...features].map((feature) => FEATURES[feature].words));
}
