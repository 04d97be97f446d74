// How often the assessment's range holds the true capital, and how close its best figure is, on made-up insurers.
// Usage: node bench/assessment.js [insurers] [histories for each size] [seed] [--quick] [--kinds]
// --quick takes `best` from the simulation and not the cascade, with fewer draws, at a fraction of the cost.
import { assess, subjectOf } from '#core/assessment/assess';
import { posteriorDraws, SOURCES } from '#core/assessment/draws';
import { weighEvidence } from '#core/assessment/evidence';
import { compareWith, figuresOf } from '#core/assessment/figures';
import { drawScenarios } from '#core/assessment/scenarios';
import { localContext } from '#core/context';
import { history, insurers, SIZES, trueModel } from './assessment/insurers.js';
import { truthOf } from './assessment/truth.js';

const words = process.argv.slice(2);
const [count = 44, repeats = 2, seed = 1] = words.filter((word) => !word.startsWith('--')).map(Number);

function quickCapital(request) {
  const evidence = weighEvidence(request, localContext());
  const subject = subjectOf(evidence, request);
  const comparison = compareWith(subject, drawScenarios(subject.question, 1024));
  return figuresOf(subject, {}, comparison, posteriorDraws(evidence, SOURCES, 100, 1)).capital;
}

const capitalOf = words.includes('--quick') ? quickCapital : (request) => assess(request, localContext()).capital;

const rows = [];
for (const insurer of insurers(count, seed)) {
  for (const size of SIZES) {
    const model = trueModel(insurer, size);
    const { capital, ruinAt } = truthOf(model);
    for (let i = 0; i < repeats; i++) {
      const { best, lower, upper, prudent } = capitalOf({ ...history(insurer, size), premiumRate: model.premium.rate });
      rows.push({
        size: `${size.rate * size.years} claims`,
        kind: insurer.kind,
        isAbove: capital > upper,
        isBelow: capital < lower,
        factor: Math.max(best / capital, capital / best),
        width: upper / lower,
        ruin: ruinAt(prudent),
      });
    }
  }
}

const mean = (list) => list.reduce((sum, x) => sum + Number(x), 0) / list.length;
const median = (list) => list.toSorted((a, b) => a - b)[list.length >> 1];
const field = words.includes('--kinds') ? ['size', 'kind'] : ['size'];
console.log(
  '| Histories | Count | Coverage | Truth above | Typical factor | Off by over 3 | Width | Ruin at prudent |',
);
for (const by of field) {
  for (const group of new Set(rows.map((row) => row[by]))) {
    const of = (term) => rows.filter((row) => row[by] === group).map(term);
    const figures = [
      mean(of((row) => !row.isAbove && !row.isBelow)).toFixed(2),
      mean(of((row) => row.isAbove)).toFixed(2),
      median(of((row) => row.factor)).toFixed(2),
      mean(of((row) => row.factor > 3)).toFixed(2),
      median(of((row) => row.width)).toFixed(1),
      mean(of((row) => row.ruin)).toFixed(4),
    ];
    console.log(`| ${[group, of(Boolean).length, ...figures].join(' | ')} |`);
  }
}
