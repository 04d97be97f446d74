import type { FamilyName } from '../../../schemas/fit-request.js';

/** An estimate, to three digits. */
export const about = (value: number): string => exactly(Number(value.toPrecision(3)));

/** An amount from the file, or a count. */
export function exactly(value: number): string {
  if (value < 1e-6 || value >= 1e18) return String(value);
  const [whole, fraction] = String(Number(value.toPrecision(12))).split('.');
  return whole.replace(/\B(?=(\d{3})+$)/g, ',') + (fraction ? `.${fraction}` : '');
}

export const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;

const TITLES: Partial<Record<FamilyName, string>> = {
  'generalized-pareto': 'generalized Pareto',
  'inverse-gaussian': 'inverse Gaussian',
  pareto1: 'Pareto',
  weibull: 'Weibull',
  lomax: 'Lomax',
  burr: 'Burr',
  erlang: 'Erlang',
};

export const titleOf = (family: FamilyName): string => TITLES[family] ?? family;

export const capitalized = (text: string): string => text[0].toUpperCase() + text.slice(1);
