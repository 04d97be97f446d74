import { readdirSync } from 'node:fs';
import { drawing } from './random-models.js';

const folder = new URL('kinds/', import.meta.url);

/** Each file of kinds/ exports its `share` of a run and `question(draw)`, and may export its own `referenceFor`. */
export const KINDS = Object.fromEntries(
  await Promise.all(
    readdirSync(folder)
      .sort()
      .map(async (file) => [file.replace(/\.js$/, ''), await import(new URL(file, folder))]),
  ),
);

/** The kind of each of `count` seeds, in turn by their shares. */
export function rota(from, count, names = Object.keys(KINDS)) {
  const turns = names.flatMap((name) => {
    if (!KINDS[name]) throw new Error(`There is no kind "${name}". The kinds are ${Object.keys(KINDS).join(', ')}.`);
    return Array(KINDS[name].share).fill(name);
  });
  return Array.from({ length: count }, (_, at) => ({ seed: from + at, kind: turns[(from + at) % turns.length] }));
}

const SIMULATED_SHARE = 0.35;

/** Options as users give them. Loose simulations stop early, which is where an interval is most likely to fail. */
function options(draw) {
  if (draw.chance(SIMULATED_SHARE))
    return { method: 'simulation', ...(draw.chance(0.7) && { tolerance: draw.pick([0.02, 0.05, 0.1, 0.2]) }) };
  // Simulation would spend its whole work limit on a tolerance that is meant for a deterministic method.
  if (draw.chance(0.15)) return { method: 'numerical', tolerance: draw.pick([1e-3, 1e-3, 1e-5]) };
  return draw.chance(0.15) ? { tolerance: draw.pick([0.01, 0.03]) } : {};
}

/** The seed's operation and request, and the factor to its second money unit. */
export function question(kind, seed) {
  const draw = drawing(seed);
  const { operation, request } = KINDS[kind].question(draw);
  const factor = draw.pick([0.1, 0.1, 0.01, 0.001, 1000, 1e6]);
  return { kind, seed, operation, request: { ...options(draw), seed: draw.whole(1, 1e9), ...request }, factor };
}
