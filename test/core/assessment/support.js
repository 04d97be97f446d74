import { assess } from '#core/assessment/assess';
import { localContext } from '#core/context';
import { createDistribution } from '#core/distributions/create';
import { draw } from '../fitting/support.js';

export const LOGNORMAL = { type: 'lognormal', meanlog: 8, sdlog: 1.2 };

export const assessed = (request) => assess(request, localContext());

export const drawFrom = (spec, count, seed) => draw(count, createDistribution(spec, '').sampler(), seed);

/** Claims of whole years from 2010, so many in each. */
export function history(counts, spec = LOGNORMAL, seed = 1) {
  const dates = counts.flatMap((count, i) =>
    Array.from({ length: count }, (_, k) =>
      new Date(Date.UTC(2010 + i, 0, 1 + Math.floor((365 * k) / count))).toISOString().slice(0, 10),
    ),
  );
  const period = { observedFrom: '2010-01-01', observedTo: `${2009 + counts.length}-12-31` };
  return { amounts: drawFrom(spec, dates.length, seed), dates, ...period };
}
