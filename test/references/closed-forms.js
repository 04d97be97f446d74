import { around } from './bounds.js';
import { upperQuantile } from './distributions.js';
import { bisect, integrate, integrateFromZero, logGamma, logGammaTail, logNormalTail, normalTail } from './numerics.js';

/**
 * Exponential claims of rate β after any waits W, for ever or by an exponential horizon of rate q (Sparre Andersen):
 * ψ(u) = (1 - R/β) exp(-Ru), where E exp(-(q + cR) W) = 1 - R/β.
 */
export function exponentialClaims({ claims, waits, premiumRate }, { horizonLaw }) {
  const discount = horizonLaw ? horizonLaw.rate : 0;
  if (!claims.rate || !(premiumRate > 0) || discount === undefined) return undefined;
  if (discount === 0 && premiumRate * waits.mean <= claims.mean) return () => around(1);
  const end = upperQuantile(waits.tail, 1e-18);
  /** 1 - E exp(-sW). */
  const complement = (s) =>
    s * integrateFromZero((t) => Math.exp(-s * t) * waits.tail(t), Math.min(end, 45 / s), waits.breakpoints);
  // The roots for a transform that is off by more than the quadrature's error, to either side.
  const [low, high] = [1 - 1e-11, 1 + 1e-11].map((error) =>
    bisect((r) => error * complement(discount + premiumRate * r) < r / claims.rate, 1e-9 * claims.rate, claims.rate),
  );
  return ({ surplus }) => {
    const [upper, lower] = [low, high].map((r) => (1 - r / claims.rate) * Math.exp(-r * surplus));
    return around((lower + upper) / 2, (upper - lower) / 2 + 1e-15 * Math.exp(-low * surplus));
  };
}

/** Exponential Poisson claims with interest, for ever (Segerdahl 1942). */
export function segerdahl({ claims, claimRate, isPoisson, steps, lumps, force }) {
  if (!claims.rate || !isPoisson || lumps || steps.length > 1 || !(force > 0 && steps[0].rate > 0)) return undefined;
  const [shape, start] = [claimRate / force, (claims.rate * steps[0].rate) / force];
  const atom = shape * Math.log(start) - start - logGamma(shape + 1);
  const above = logGammaTail(shape, start);
  const larger = Math.max(atom, above);
  const logTotal = larger + Math.log(Math.exp(atom - larger) + Math.exp(above - larger));
  return ({ surplus }) => {
    const value = Math.exp(logGammaTail(shape, start + claims.rate * surplus) - logTotal);
    // The logarithms are differences of terms as large as this.
    return around(value, 1e-15 * (start + shape * Math.abs(Math.log(start))) * value);
  };
}

/** Exponential Poisson claims by a horizon (Asmussen and Albrecher 2010, V.1.3), with the mean claim and premium as 1. */
export function exponentialByHorizon({ claims, claimRate, isPoisson, premiumRate }) {
  if (!claims.rate || !isPoisson || !(premiumRate * claims.rate > claimRate)) return undefined;
  const load = claimRate / (premiumRate * claims.rate);
  const root = Math.sqrt(load);
  return (row) => {
    const [u, time] = [row.surplus * claims.rate, row.horizon * premiumRate * claims.rate];
    const gap = (angle) => (1 - root) ** 2 + 4 * root * Math.sin(angle / 2) ** 2;
    const size = (angle) => (load * Math.exp(u * (root * Math.cos(angle) - 1) - time * gap(angle))) / gap(angle);
    const wave = (angle) => 2 * Math.sin(u * root * Math.sin(angle) + angle) * Math.sin(angle);
    const cuts = Array.from({ length: 200 }, (_, k) => Math.PI * (k / 200) ** 2);
    const later = integrate((angle) => size(angle) * wave(angle), 0, Math.PI, cuts) / Math.PI;
    // The integrand oscillates, so the error is relative to its size and not to the result.
    const ever = load * Math.exp((load - 1) * u);
    return around(ever - later, 1e-12 * (ever + integrate(size, 0, Math.PI, cuts)));
  };
}

/** A Brownian surplus: by a horizon without interest or without drift, and for ever. */
export function brownian({ drift, volatility, force }, { horizon }) {
  if (horizon && force > 0 && drift !== 0) return undefined;
  return ({ surplus, horizon: time }) => {
    const logEver = (-2 * drift * surplus) / volatility ** 2;
    if (horizon) {
      const spread = volatility * Math.sqrt(force > 0 ? -Math.expm1(-2 * force * time) / (2 * force) : time);
      const reflected = Math.exp(logEver + logNormalTail((surplus - drift * time) / spread));
      return around(normalTail((surplus + drift * time) / spread) + reflected);
    }
    if (force === 0) return around(Math.min(1, Math.exp(logEver)));
    const logTail = (u) => logNormalTail(((u + drift / force) * Math.sqrt(2 * force)) / volatility);
    return around(Math.exp(logTail(surplus) - logTail(0)));
  };
}
