// Ruin probabilities by methods that share nothing with the solvers.

/** Exponential claims of mean 1, no interest: the classical integral for the busy period of the M/M/1 queue. */
export function exponentialRuin(claimRate, premium, surplus, horizon) {
  const [beta, time] = [claimRate / premium, premium * horizon];
  const root = Math.sqrt(beta);
  // The integrand is periodic, so the midpoint rule converges geometrically.
  const points = 20_000;
  let sum = 0;
  for (let i = 0; i < points; i++) {
    const angle = (Math.PI * (i + 0.5)) / points;
    const [cos, turn] = [Math.cos(angle), surplus * root * Math.sin(angle)];
    const size = beta * Math.exp(2 * root * time * cos - (1 + beta) * time + surplus * (root * cos - 1));
    sum += (size * (Math.cos(turn) - Math.cos(turn + 2 * angle))) / (1 + beta - 2 * root * cos);
  }
  return (beta < 1 ? beta * Math.exp(-(1 - beta) * surplus) : 1) - sum / points;
}

/**
 * Whole-numbered claims, no interest: carries the law of the total from one time at which the surplus is whole to the
 * next, and takes off what is ruined. `masses[k]` is P(X = k). Only positive terms are added.
 */
export function latticeRuin(masses, claimRate, premium, surplus, horizon) {
  let alive = [1];
  let ruined = 0;
  for (let level = Math.floor(surplus), time = 0; time < horizon; level++) {
    const end = premium > 0 ? Math.min(horizon, (level + 1 - surplus) / premium) : horizon;
    const expected = claimRate * (end - time);
    const next = new Array(level + 1).fill(0);
    let [afterClaims, lost, chance] = [alive, 0, Math.exp(-expected)];
    for (let count = 0; chance > 0 && (count < expected || chance > 1e-18 * ruined); count++) {
      for (const [total, mass] of afterClaims.entries()) next[total] += chance * mass;
      ruined += chance * lost;
      const moved = new Array(level + 1).fill(0);
      for (const [total, mass] of afterClaims.entries()) {
        for (const [size, share] of masses.entries()) {
          if (total + size > level) lost += mass * share;
          else moved[total + size] += mass * share;
        }
      }
      [afterClaims, chance] = [moved, (chance * expected) / (count + 1)];
    }
    [alive, time] = [next, end];
  }
  return ruined;
}

/**
 * Exponential claims of mean 1, no interest, far in the tail. E exp(-στ) = (1 - r) exp(-ru) where σ = λr / (1 - r) - cr,
 * and it is inverted along the line of r through the saddle point, which must lie above the root at σ = 0.
 */
export function rareExponentialRuin(claimRate, premium, surplus, horizon) {
  const gap = Math.sqrt((claimRate * horizon) / (surplus + premium * horizon));
  const spread = Math.sqrt(gap ** 3 / (2 * claimRate * horizon));
  const step = Math.min(spread, claimRate / premium - gap, 1 - gap) / 8;
  let sum = 0;
  for (let y = step / 2; y < 14 * spread; y += step) {
    // With w = 1 - r = gap - iy, the integrand is exp(σt - ru) (λ / w - cw) / σ.
    const squared = gap * gap + y * y;
    const [overRe, overIm] = [(claimRate * gap) / squared, (claimRate * y) / squared];
    const [re, im] = [overRe - claimRate - premium * (1 - gap), overIm - premium * y];
    const [topRe, topIm] = [overRe - premium * gap, overIm + premium * y];
    const angle = im * horizon - y * surplus + Math.atan2(topIm, topRe) - Math.atan2(im, re);
    sum +=
      (Math.exp(re * horizon - (1 - gap) * surplus) * Math.cos(angle) * Math.hypot(topRe, topIm)) / Math.hypot(re, im);
  }
  return (sum * step) / Math.PI;
}
