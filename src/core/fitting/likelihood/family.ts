import type { DistributionSpec } from '../../../../schemas/distribution.js';
import type { Sample } from './sample.js';

/** Takes an amount with its logarithm, which the sample already has. */
export type OfAmount = (x: number, logX: number) => number;

export interface Law {
  /** Of log X rather than of X, so that the money unit does not enter the search. */
  readonly logDensity: OfAmount;
  readonly logTail: OfAmount;
}

/** A law given by its hazard, to be multiplied by any factor. */
export interface Hazard {
  /** The logarithm of x times the hazard rate. */
  readonly logRate: OfAmount;
  readonly cumulative: OfAmount;
  /** The least factor allowed, and what it means to end there. */
  readonly floor?: { readonly factor: number; readonly boundary: string };
}

/** One coordinate of the search. */
export type Axis =
  | {
      readonly from: number;
      readonly to: number;
      /** What it means to end at `from` or `to`: the rest of "The likelihood still rises as ...". */
      readonly low: string;
      readonly high: string;
      /** The coordinate is the logarithm of a whole number. */
      readonly whole?: boolean;
      /** Places to scan; left out, about one for each unit of the range. */
      readonly points?: number;
    }
  | { readonly start: number; readonly stride: number };

interface Search {
  /** The fields of `spec` that are estimated. Each counts in the AIC. */
  readonly parameters: readonly string[];
  /** Those of them for which the observed information gives no standard error. */
  readonly irregular?: readonly string[];
  /** Outermost first. Each may depend on the coordinates before it. */
  readonly axes: readonly ((outer: Coordinates) => Axis)[];
  spec(coordinates: Coordinates): DistributionSpec;
}

export type Coordinates = readonly number[];

/**
 * How one family is fitted to one sample. With `hazard`, one more coordinate follows those of the axes: the logarithm
 * of the hazard's factor, whose best value has a closed form.
 */
export type Problem =
  (Search & { law(coordinates: Coordinates): Law }) | (Search & { hazard(coordinates: Coordinates): Hazard });

/** Gives a reason instead, where the family cannot describe the sample. */
export type Family = (sample: Sample) => Problem | string;
