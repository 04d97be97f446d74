// The true capital of a made-up insurer, and its curve of ruin, from the cascade. Both are kept between runs.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { localContext } from '#core/context';
import { finiteTimeCapital } from '#core/pricing/capital/curves';
import { finiteTimeRuin } from '#core/ruin/ruin-probability';

const FOLDER = new URL('../../node_modules/.cache/', import.meta.url);
const FILE = new URL('assessment-truth.json', FOLDER);
/** The curve runs from a sixteenth of the capital to sixteen times it. */
const FACTORS = Array.from({ length: 17 }, (_, i) => 2 ** (i / 2 - 4));

function readCache() {
  try {
    return JSON.parse(readFileSync(FILE, 'utf8'));
  } catch {
    return {};
  }
}
const cache = readCache();

function solve(model) {
  const options = { tolerance: 0.02 };
  const { capital } = finiteTimeCapital({ model, target: [0.005], horizon: [1], ...options }, localContext())
    .results[0];
  const surplus = FACTORS.map((factor) => factor * capital);
  // Probabilities far below the target move no mean, so a tenth of the usual work is enough.
  const { estimates } = finiteTimeRuin(model, surplus, [1], { tolerance: 0.1, method: 'numerical' }, localContext(5e8));
  return { capital, curve: estimates.map(({ probability }) => Math.max(probability, 1e-12)) };
}

export function truthOf(model) {
  const key = JSON.stringify(model);
  if (!cache[key]) {
    cache[key] = solve(model);
    mkdirSync(FOLDER, { recursive: true });
    writeFileSync(FILE, JSON.stringify(cache));
  }
  const { capital, curve } = cache[key];
  const ruinAt = (surplus) => {
    const position = Math.min(Math.max(2 * Math.log2(surplus / capital) + 8, 0), curve.length - 1.001);
    const below = Math.floor(position);
    return curve[below] * (curve[below + 1] / curve[below]) ** (position - below);
  };
  return { capital, ruinAt };
}
