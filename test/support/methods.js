import { localContext } from '#core/context';
import { resolveRiskModel } from '#core/model/resolve';
import { METHODS } from '#core/ruin/methods';
import { ruinOnGrid } from '#core/ruin/ruin-probability';

/**
 * The rows of a ruin request, from the method of this name alone. It throws if the method does not take the model, or
 * gives up on a row, so that no test passes on an interval that says nothing.
 */
export function byMethod(name, { model, surplus, horizon, tolerance }, workLimit) {
  const table = METHODS.filter((method) => method.name === name);
  if (table.length === 0) throw new Error(`There is no method ${name}`);
  const kind = Array.isArray(horizon) ? 'fixed' : horizon ? 'random' : 'ultimate';
  const problem = {
    spec: model,
    model: resolveRiskModel(model),
    kind,
    ...(kind === 'random' && { randomHorizon: horizon }),
  };
  const times = kind === 'fixed' ? horizon : [Infinity];
  const options = { method: 'numerical', tolerance };
  return ruinOnGrid(problem, surplus, times, options, localContext(workLimit), table).estimates.map((estimate, row) => {
    const point = { surplus: surplus[Math.floor(row / times.length)], horizon: times[row % times.length] };
    if (estimate.method === 'none' || (estimate.method === 'bounds' && name !== 'bounds'))
      throw new Error(`${name} gave up at ${JSON.stringify(point)}`);
    return { ...point, ...estimate };
  });
}
