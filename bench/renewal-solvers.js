// Ladder heights against the embedded chain, on random renewal models that both take: rows that meet the tolerance, work,
// and intervals that do not overlap. It shows whether each still earns its place.
// Usage: node bench/renewal-solvers.js [COUNT] [FIRST_SEED]
import { WorkBudget } from '#core/context';
import { meetsTolerance } from '#core/estimate';
import { resolveRiskModel } from '#core/model/resolve';
import { ModelError } from '#core/model-error';
import { METHODS } from '#core/ruin/methods';
import { drawing } from './audit/random-models.js';

const [count = 300, from = Date.now() % 1e9] = process.argv.slice(2).map(Number);
const methods = ['ladder-heights', 'dense-galerkin'].map((name) => METHODS.find((method) => method.name === name));

function drawModel(draw) {
  const [claims, waiting] = [draw.distribution(1), draw.distribution(1)];
  const premium = { type: 'loading', loading: draw.logBetween(0.01, 2) };
  try {
    return resolveRiskModel({ claims, arrivals: { type: 'renewal', waiting }, premium });
  } catch (error) {
    if (error instanceof ModelError) return undefined;
    throw error;
  }
}

const tallies = {};
console.log(`Seeds ${from} to ${from + count - 1}`);
for (let seed = from; seed < from + count; seed++) {
  const draw = drawing(seed);
  const model = drawModel(draw);
  if (!model || !methods.every(({ suits }) => suits(model))) continue;
  if (model.claims.max <= model.premium.meanRate * model.arrivals.waiting.min) continue;
  const tolerance = draw.pick([1e-4, 1e-6, 1e-8]);
  const queries = [0, draw.logBetween(0.3, 5), draw.logBetween(5, 100)].map((claims) => ({
    surplus: claims * model.claims.mean,
    tolerance,
  }));
  const [ladder, chain] = methods.map(({ solve }) => {
    const work = new WorkBudget(1.5e9);
    const { estimates } = solve({ model }, queries, { work });
    return {
      estimates,
      met: estimates.filter((each) => each && meetsTolerance(each, tolerance)).length,
      work: work.limit - work.remaining,
    };
  });
  tallies[tolerance] ??= { rows: 0, ladder: 0, chain: 0, apart: 0, workRatio: [] };
  const tally = tallies[tolerance];
  tally.rows += queries.length;
  tally.ladder += ladder.met;
  tally.chain += chain.met;
  tally.workRatio.push(chain.work / ladder.work);
  for (const row of queries.keys()) {
    const [a, b] = [ladder, chain].map(({ estimates }) => estimates[row]?.interval);
    if (!(a?.lower > b?.upper || b?.lower > a?.upper)) continue;
    tally.apart++;
    console.log(`Seed ${seed}, row ${row}:`, a, b);
  }
}
for (const tally of Object.values(tallies)) {
  const ratios = tally.workRatio.sort((a, b) => a - b);
  tally.workRatio = [0.1, 0.5, 0.9].map((level) => ratios[Math.floor(level * ratios.length)].toPrecision(2)).join(', ');
}
console.table(tallies);
