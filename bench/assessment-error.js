// The error of the assessment's simulated capitals against the cascade's: by themselves, and after the correction
// that the assessment applies, for an insurer whose claims come 15% more often and are 10% smaller than the model's.
// Usage: node bench/assessment-error.js [insurers] [seed]
import { PATHS } from '#core/assessment/assess';
import { compareWith } from '#core/assessment/figures';
import { drawScenarios } from '#core/assessment/scenarios';
import { localContext } from '#core/context';
import { createDistribution } from '#core/distributions/create';
import { resolveRiskModel } from '#core/model/resolve';
import { finiteTimeCapital } from '#core/pricing/capital/curves';
import { insurers, trueModel } from './assessment/insurers.js';

const [count = 44, seed = 1] = process.argv.slice(2).map(Number);

function solved(model, { target, horizon }) {
  const request = { model, target: [target], horizon: [horizon], tolerance: 0.01 };
  const { results, converged } = finiteTimeCapital(request, localContext());
  return converged ? results[0].capital : undefined;
}

const errors = { raw: [], 'corrected, for a draw': [], 'corrected, for one figure': [] };
insurers(count, seed).forEach((insurer, i) => {
  const pick = (...choices) => choices[Math.floor(choices.length * insurer.random.uniform())];
  const [rate, horizon] = [pick(3, 30, 300, 3000, 30_000), pick(0.25, 1, 1, 1, 5)];
  const question = { horizon, target: pick(0.05, 0.005, 0.005, 1e-4), interestForce: pick(0, 0.05), seed: i };
  const { claims, cv } = insurer;
  const arrivalsAt = (rate) => ({ type: 'mixed-poisson', rate, cv, period: 1 });
  const model = { ...trueModel(insurer, { rate }), arrivals: arrivalsAt(rate), interestForce: question.interestForce };
  const law = createDistribution(claims, '');
  if (pick(true, false, false)) {
    const retention = law.tailQuantile(0.01);
    model.reinsurance = { type: 'excess-of-loss', retention, premium: rate * law.stopLoss(retention) };
  }
  const changed = {
    ...model,
    claims: { type: 'scaled', distribution: claims, factor: 0.9 },
    arrivals: arrivalsAt(1.15 * rate),
  };
  const [capital, truth] = [solved(model, question), solved(changed, question)];
  if (capital === undefined || truth === undefined) {
    console.log(`${insurer.kind}: left out, as the cascade did not converge`);
    return;
  }
  const subject = { model, best: { claims: law, rate, cv }, typical: resolveRiskModel(model).claims.mean, question };
  const draw = { claims: createDistribution(changed.claims, ''), rate: 1.15 * rate, cv };
  const [rough, fine] = [PATHS.draw, PATHS.single].map((paths) => drawScenarios(question, paths));
  const found = [compareWith(subject, fine), compareWith(subject, rough, capital), compareWith(subject, fine, capital)];
  const row = found.map((comparison) => comparison.capitalOf(draw) / truth - 1);
  for (const [j, list] of Object.values(errors).entries()) list.push(Math.abs(row[j]));
  if (row.some((error) => Math.abs(error) > 0.08)) {
    const treaty = Boolean(model.reinsurance);
    console.log(
      insurer.kind,
      JSON.stringify({ rate, cv, ...question, treaty }),
      row.map((x) => x.toFixed(3)).join(' '),
    );
  }
});
for (const [name, list] of Object.entries(errors)) {
  list.sort((a, b) => a - b);
  const at = (level) => `${(100 * list[Math.floor(level * (list.length - 1))]).toFixed(1)}%`;
  console.log(`${name}: median ${at(0.5)}, 9 in 10 within ${at(0.9)}, worst ${at(1)}`);
}
