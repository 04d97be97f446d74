import { DETERMINISTIC_TOLERANCE, SMALLEST_PROBABILITY } from '../estimate.js';

/** The absolute errors of one computed value, by their cause. */
export interface ErrorBudget {
  /** From the polynomials on the mesh. */
  readonly discretisation: number;
  readonly timeStepping: number;
  /** From ending the mesh. */
  readonly truncation: number;
  readonly rounding: number;
  /** From a lattice oscillation that is too short for the mesh, so that solutions of every degree miss it alike. */
  readonly oscillation: number;
  /** Whether a mesh that can be afforded would resolve that oscillation. */
  readonly canResolveOscillation?: boolean;
}

/** A value read from a solution. */
export interface Reading {
  readonly value: number;
  readonly errors: ErrorBudget;
  /** The absolute error that it may have; Infinity where any will do. */
  readonly allowed: number;
}

/**
 * If a better solution has q times the error of a worse one, its own error is q / (1 - q) times their difference. These
 * factors cover a q of 3/4, and of 7/8 where kinks lie inside elements and more modes gain little. Among 1,500 rows
 * with atoms beside a singular density, the largest true error was six differences.
 */
const SAFETY = { smooth: 3, kinked: 7 };
/**
 * Two solutions can agree by luck, so no error is put below this share of the tolerance. Without a floor, 17 of 8,268
 * intervals of the Volterra solver missed the matrix exponential, for random phase-type claims; the largest true error among
 * them was 2e-4 of the tolerance. This leaves room for rougher claims.
 */
const FLOOR_SHARE = 0.04;
/** Past this share of its value, an error is a difference between two solutions that may both be far off. */
const MAX_RESOLVED_ERROR = 0.25;
/** Refinement stops at this share of the errors that it cannot lower, since the interval would hardly narrow. */
const WORTHWHILE_SHARE = 1 / 3;

/** The error of a solution that differs by this much from a worse one. */
export function errorFromDifference(difference: number, hasKinksInElements: boolean = false): number {
  return (hasKinksInElements ? SAFETY.kinked : SAFETY.smooth) * Math.abs(difference);
}

/** The errors that refinement lowers. */
export function reducibleError(errors: ErrorBudget): number {
  const oscillation = errors.canResolveOscillation ? errors.oscillation : 0;
  return errors.discretisation + errors.timeStepping + errors.truncation + oscillation;
}

function irreducibleError(errors: ErrorBudget): number {
  return errors.rounding + (errors.canResolveOscillation ? 0 : errors.oscillation);
}

/** The half-width of the interval for a reading that was refined to this relative tolerance. */
export function totalError({ value, errors }: Reading, tolerance: number): number {
  const sum = reducibleError(errors) + irreducibleError(errors);
  const floor = FLOOR_SHARE * Math.min(tolerance, DETERMINISTIC_TOLERANCE) * Math.abs(value);
  return Number.isNaN(sum + floor) ? Infinity : Math.max(sum, floor);
}

/** What refinement must bring the reducible error down to. */
export function errorTarget({ allowed, errors }: Reading): number {
  const irreducible = irreducibleError(errors);
  return Math.max(allowed - irreducible, WORTHWHILE_SHARE * irreducible);
}

/** The reducible error over its target: refinement goes on while this is above 1. */
export function errorRatio(reading: Reading): number {
  const error = reducibleError(reading.errors);
  const underflows = Math.abs(reading.value) + error + irreducibleError(reading.errors) < SMALLEST_PROBABILITY;
  return underflows ? 0 : error / errorTarget(reading);
}

/** Whether a solver has found the size of a probability at all. If not, its error estimate means nothing either. */
export function hasFoundSize(value: number, error: number): boolean {
  return (error <= MAX_RESOLVED_ERROR * value && value - error <= 1) || Math.abs(value) + error < SMALLEST_PROBABILITY;
}
