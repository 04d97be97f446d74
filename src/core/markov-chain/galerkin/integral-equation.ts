import { SMALLEST_PROBABILITY } from '../../estimate.js';
import { legendreSeries } from '../../math/legendre.js';
import { addIndicators, type ErrorIndicators, remainders } from './error-indicators.js';
import { type Exit, emptyReadings, inject, read } from './exits.js';
import { envelope, FixedPoint } from './fixed-point.js';
import { project } from './legendre.js';
import { elementsBelow } from './mesh.js';
import type { Period } from './period.js';
import { ROUNDING_PER_PERIOD, type Solution } from './solution.js';

/** Probabilities this far below that of the largest surplus asked for need no relative accuracy. */
const IRRELEVANT = 1e-5;
/** The periods over which a residual is first supposed to add up. */
const USUAL_PERIODS = 1000;

/** An earlier solution on this period's mesh, up to the first element that it did not resolve. */
function firstGuess(period: Period, earlier: Solution | undefined): Float64Array {
  const guess = period.emptyFields()[0];
  for (let state = 0; earlier && state < period.model.chain.size; state++) {
    const { mesh, modes, fields } = earlier;
    for (const [element, { from, to }] of period.mesh.elements.entries()) {
      const source = elementsBelow(mesh, from);
      const at = (state * mesh.elements.length + source) * modes;
      const series = fields[0].subarray(at, at + modes);
      if (source >= mesh.elements.length || !(Math.abs(series[modes - 1]) < 0.01 * legendreSeries(series, 1))) break;
      const old = mesh.elements[source];
      const value = (position: number): number =>
        legendreSeries(series, (from - old.from + (to - from) * position) / (old.to - old.from));
      guess.set(project(value, period.modes), state * period.size + element * period.modes);
    }
  }
  return guess;
}

/** Hien's integral equation (2.5). An iteration, where one is used, aims at the relative `accuracy`. */
export function solveIntegralEquation(
  period: Period,
  certain: readonly boolean[],
  exits: readonly Exit[],
  starts: number,
  accuracy: number,
  earlier?: Solution,
): Solution {
  const { mesh, modes } = period;
  const atBase = Math.min(elementsBelow(mesh, mesh.base), period.solvedElements - 1) * modes;
  const sizesOf = (values: Float64Array): Float64Array => {
    const least = Math.min(
      ...certain.map((known, state) => (known ? 1 : Math.abs(values[state * period.size + atBase]))),
    );
    return envelope(values, modes, IRRELEVANT * Math.max(least, SMALLEST_PROBABILITY));
  };
  const equations = new FixedPoint(period, certain);
  const ruinAtOnce = equations.excess(period.emptyFields()[0], true).map((value) => -value);
  const x = equations.restrict(firstGuess(period, earlier));
  if (equations.solve(ruinAtOnce, x, accuracy / USUAL_PERIODS, sizesOf)) {
    const periods = equations.periodsAdded(sizesOf(x), atBase);
    if (periods > USUAL_PERIODS) equations.solve(ruinAtOnce, x, accuracy / periods, sizesOf);
  }
  const fields = equations.fieldsOf(x, true).map((field) => field.slice());
  const readings = emptyReadings(starts);
  read(period, exits, fields, readings);

  return {
    mesh,
    modes,
    readings: [readings],
    fields,
    // The residual and the rounding of one period, summed over all the periods until ruin by the same equations.
    residue(): Float64Array[] {
      const residual = envelope(equations.excess(x, true), modes);
      const sizes = sizesOf(x);
      // In units of the worst relative residual, so that nothing underflows.
      const relative = residual.map((size, i) => size / sizes[i] + ROUNDING_PER_PERIOD);
      const worst = relative.reduce((most, value) => Math.max(most, value), 0);
      const allowed = sizes.map((size, i) => size * (equations.isDirect ? relative[i] / worst : 1));
      const source = equations.restrict(allowed.map((size, i) => (i % modes === 0 ? size : 0)));
      const spread = x.slice();
      const converged = equations.solve(source, spread, 0.15, allowed);
      const errors = emptyReadings(starts);
      read(period, exits, equations.fieldsOf(spread, false), errors);
      return [errors.values.map((error) => (converged ? 2 * worst * Math.abs(error) : Infinity))];
    },
    indicators([weights]): ErrorIndicators {
      const indicators = { elements: new Float64Array(mesh.elements.length), range: 0 };
      const firstPeriod = period.emptyFields();
      inject(period, exits, weights, firstPeriod);
      period.carryForward(firstPeriod);
      const allPeriods = period.emptyFields();
      period.mix(equations.solveTransposed(equations.restrict(firstPeriod[0]), sizesOf(x)), allPeriods[3], true);
      inject(period, exits, weights, allPeriods);
      addIndicators(period, allPeriods, remainders(period, fields), indicators);
      return indicators;
    },
  };
}
